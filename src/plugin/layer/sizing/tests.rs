use super::*;

/// A system: its units, and the scale that it reports on a screen at 150 % and on one at 200 %.
const X11: (Units, [f64; 2]) = (Units::Pixels, [1.5, 1.5]);
/// Windows stretches such a host's windows, and tells it nothing.
const WINDOWS_UNAWARE: (Units, [f64; 2]) = (Units::Pixels, [1.0, 1.0]);
const WINDOWS_V1: (Units, [f64; 2]) = (Units::Pixels, [1.5, 2.0]);
const WINDOWS_V2: (Units, [f64; 2]) = (Units::Pixels, [1.5, 2.0]);
const MACOS: (Units, [f64; 2]) = (Units::Points, [2.0, 1.0]);

fn times(factor: f64) -> Size {
    [1080.0, 672.0].map(|side: f64| (side * factor).round() as u32)
}

fn shown(scale: f64) -> Sizing {
    let mut sizing = Sizing::new(Arc::default(), Units::Pixels);
    sizing.set_system_scale(scale);
    sizing.report();
    sizing.attach();
    sizing.show();
    sizing
}

impl Sizing {
    fn saved(&self) -> Option<Size> {
        *lock(&self.values.editor_size)
    }

    /// A host that grants what is asked, and gives the size that was.
    fn grant(&mut self) -> Option<Size> {
        let size = self.begin_asking()?;
        self.end_asking(true);
        Some(size)
    }
}

#[test]
fn on_every_system_five_openings_and_a_move_have_the_right_size_and_save_none() {
    // The host's scale on each screen, and the editor's size there.
    #[rustfmt::skip]
    let table = [
        ("X11",             X11,             None,              [1.5, 1.5]),
        ("X11",             X11,             Some([1.0, 2.0]),  [1.0, 2.0]),
        ("Windows unaware", WINDOWS_UNAWARE, None,              [1.0, 1.0]),
        ("Windows unaware", WINDOWS_UNAWARE, Some([1.0, 1.0]),  [1.0, 1.0]),
        ("Windows V1",      WINDOWS_V1,      None,              [1.5, 2.0]),
        ("Windows V1",      WINDOWS_V1,      Some([1.5, 2.0]),  [1.5, 2.0]),
        ("Windows V2",      WINDOWS_V2,      None,              [1.5, 2.0]),
        ("Windows V2",      WINDOWS_V2,      Some([1.25, 2.5]), [1.25, 2.5]),
        ("macOS",           MACOS,           None,              [1.0, 1.0]),
        ("macOS",           MACOS,           Some([2.0, 1.0]),  [1.0, 1.0]),
    ];
    for (name, (units, system), host, expected) in table {
        for (saved, zoom) in [(None, 1.0), (Some(times(1.25)), 1.25)] {
            for is_late in [false, true] {
                let case = format!("{name}, host {host:?}, saved {saved:?}, late {is_late}");
                let mut sizing = Sizing::new(Arc::default(), units);
                *lock(&sizing.values.editor_size) = saved;
                let put_on = |sizing: &mut Sizing, screen: usize| {
                    sizing.set_system_scale(system[screen]);
                    if let Some(host) = host {
                        let is_taken = sizing.set_host_scale(host[screen]);
                        assert_eq!(is_taken, units == Units::Pixels, "{case}");
                    }
                };
                for _ in 0..5 {
                    if !is_late {
                        put_on(&mut sizing, 0);
                    }
                    let mut frame = sizing.report();
                    sizing.attach();
                    for screen in [0, 1] {
                        put_on(&mut sizing, screen);
                        frame = sizing.grant().unwrap_or(frame);
                        sizing.show();
                        sizing.take(frame);
                        let size = times(zoom * expected[screen]);
                        assert_eq!([frame, sizing.report()], [size; 2], "{case}");
                    }
                    sizing.detach();
                }
                assert_eq!(sizing.saved(), saved, "{case}");
            }
        }
    }
}

#[test]
fn the_grip_changes_nothing_until_the_host_agrees() {
    // The size that the host sets while it is asked, its answer, and the outcome.
    for (set, is_granted, zoom) in [
        (None, true, Some(1.25)),
        (Some(1.25), true, Some(1.25)),
        (Some(1.125), true, Some(1.125)),
        (None, false, None),
    ] {
        let mut sizing = shown(2.0);
        sizing.choose(times(1.25));
        assert_eq!(sizing.begin_asking(), Some(times(2.5)));
        assert_eq!((sizing.report(), sizing.saved()), (times(2.0), None));
        assert_eq!(sizing.begin_asking(), None);
        set.into_iter()
            .for_each(|zoom| _ = sizing.take(times(2.0 * zoom)));
        sizing.end_asking(is_granted);
        assert_eq!(sizing.report(), times(2.0 * zoom.unwrap_or(1.0)));
        assert_eq!(sizing.saved(), zoom.map(times));
        assert_eq!(sizing.has_request(), !is_granted);
    }
}

#[test]
fn a_refused_size_is_asked_for_again_and_once_more_when_the_editor_shows() {
    let mut sizing = Sizing::new(Arc::default(), Units::Pixels);
    sizing.attach();
    sizing.set_host_scale(1.5);
    for _ in 0..TRIES {
        assert_eq!(sizing.begin_asking(), Some(times(1.5)));
        sizing.end_asking(false);
    }
    assert_eq!((sizing.has_request(), sizing.report()), (false, times(1.0)));
    sizing.show();
    assert_eq!((sizing.grant(), sizing.saved()), (Some(times(1.5)), None));
}

#[test]
fn the_frame_is_saved_in_logical_pixels_and_in_the_editors_proportions() {
    for (frame, saved) in [
        (times(1.875), times(1.25)),
        ([4000, 1260], times(1.25)),
        ([300, 200], LEAST),
    ] {
        let mut sizing = shown(1.5);
        assert!(sizing.take(frame));
        assert_eq!((sizing.report(), sizing.saved()), (frame, Some(saved)));
        assert!(!sizing.has_request());
    }
    assert!(!shown(1.0).take([0, 600]));
}

#[test]
fn a_size_from_before_the_first_frame_is_used_and_not_saved() {
    for is_attached in [false, true] {
        let mut sizing = Sizing::new(Arc::default(), Units::Pixels);
        if is_attached {
            sizing.attach();
        }
        sizing.take(times(1.25));
        sizing.attach();
        sizing.show();
        assert_eq!((sizing.grant(), sizing.report()), (None, times(1.25)));
        assert_eq!(sizing.saved(), None);
    }
}

#[test]
fn a_frame_that_follows_a_new_scale_early_or_late_is_not_the_users_choice() {
    let mut early = shown(1.0);
    early.take(times(1.5));
    early.set_host_scale(1.5);
    assert_eq!(early.grant(), None);

    let mut late = shown(1.0);
    late.set_host_scale(1.5);
    late.grant();
    late.take(times(1.0));
    late.take(times(1.5));
    for mut sizing in [early, late] {
        assert_eq!((sizing.report(), sizing.saved()), (times(1.5), None));
    }
}

#[test]
fn a_loaded_size_is_asked_for_within_the_limits() {
    let mut sizing = shown(1.0);
    for (loaded, expected) in [
        // The first release's least, default and greatest sizes.
        ([720, 448], [900, 560]),
        ([900, 560], [900, 560]),
        ([2700, 1680], [2700, 1680]),
        ([0, 0], LEAST),
        ([u32::MAX; 2], GREATEST),
    ] {
        *lock(&sizing.values.editor_size) = Some(loaded);
        sizing.grant();
        assert_eq!((sizing.report(), sizing.saved()), (expected, Some(loaded)));
    }
}

#[test]
fn a_fitted_size_fits() {
    for scale in [1.0, 1.25, 1.5, 2.0] {
        let sizing = shown(scale);
        assert_eq!(sizing.fit([1, 1]), times(scale * 5.0 / 6.0));
        assert_eq!(sizing.fit([u32::MAX; 2]), times(scale * 2.5));
        for height in (500..3500).step_by(7) {
            let fitted = sizing.fit([1000, height]);
            assert_eq!(sizing.fit(fitted), fitted);
        }
    }
}

#[test]
fn a_small_start_lasts_until_the_first_frame_and_is_not_saved() {
    let mut sizing = Sizing::new(Arc::default(), Units::Pixels);
    sizing.set_system_scale(2.0);
    sizing.start_small();
    sizing.attach();
    assert_eq!((sizing.grant(), sizing.report()), (None, [1800, 1120]));
    sizing.show();
    assert_eq!(sizing.grant(), Some(times(2.0)));
    sizing.take([1800, 1120]);
    sizing.take(times(2.0));
    assert_eq!(sizing.saved(), None);
}

#[test]
fn a_size_that_the_screen_cuts_down_is_not_saved_but_a_later_one_is() {
    let mut sizing = shown(1.0);
    *lock(&sizing.values.editor_size) = Some(GREATEST);
    sizing.grant();
    sizing.granted_at = sizing.granted_at.map(|at| at + 1000 * SETTLING);
    sizing.take(times(1.5));
    assert_eq!(
        (sizing.report(), sizing.saved()),
        (times(1.5), Some(GREATEST))
    );
    sizing.granted_at = Some(Instant::now() - SETTLING);
    sizing.take(times(1.25));
    assert_eq!(sizing.saved(), Some(times(1.25)));
}

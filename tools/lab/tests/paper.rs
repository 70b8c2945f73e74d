//! The paper's claims, on the measurements that draw docs/paper.md. Where a claim fails, the test
//! holds the library to what that page says instead.

use fadline_lab::paper::dither::Dither;
use fadline_lab::paper::feedback::Feedback;
use fadline_lab::paper::interpolator::{EXCESS_DELAY, Interpolator, MAGNITUDE};
use fadline_lab::paper::note_change::NoteChange;
use fadline_lab::paper::ramp::Ramp;
use fadline_lab::paper::random_walk::{CORNER_SAMPLES, RandomWalk};
use fadline_lab::paper::sidebands::Sidebands;
use fadline_lab::paper::snr::{Point, Snr};
use fadline_lab::paper::spurs::{Spurs, predicted_hz};
use fadline_lab::paper::vibrato::{NEAR_HZ, Vibrato};
use fadline_lab::paper::{Experiment, RATE_HZ, draw_into};

#[track_caller]
fn assert_near(measured: f64, expected: f64, tolerance: f64) {
    let is_near = (measured - expected).abs() <= tolerance;
    assert!(is_near, "{measured} is not {expected} ± {tolerance}");
}

#[track_caller]
fn assert_below(lower: f64, higher: f64) {
    assert!(lower < higher, "{lower} is not below {higher}");
}

#[test]
fn classic_is_the_quadratic_of_equation_1_and_never_amplifies() {
    let measured = Interpolator::measure();
    assert_below(measured.distance_from_formula(MAGNITUDE), 1e-6);
    assert_below(measured.distance_from_formula(EXCESS_DELAY), 1e-5);
    assert_below(measured.greatest_magnitude(), 1.0 + 1e-6);
    // At Fs/4 and d = 0.5 the response is 3/4 + j/2.
    assert_near(
        measured.at_quarter(MAGNITUDE).least,
        0.75f64.hypot(0.5),
        1e-5,
    );
    let lead_samples = 0.5f64.atan2(0.75) / std::f64::consts::FRAC_PI_2;
    assert_near(
        measured.at_quarter(EXCESS_DELAY).greatest,
        0.5 - lead_samples,
        1e-5,
    );
}

#[test]
fn length_modulation_gives_the_sidebands_of_the_table() {
    let measured = Sidebands::measure();
    for (order, whole_band_db) in [(0, 0.1), (1, 2.0), (2, 0.1)] {
        assert_below(measured.distance_from_table_db(order, RATE_HZ / 4.0), 0.4);
        assert_below(
            measured.distance_from_table_db(order, RATE_HZ / 2.0),
            whole_band_db,
        );
    }
    assert_below(measured.higher_orders_db(), -130.0);

    // The carrier falls and the second order rises, but the first turns back at Fs/4.
    assert!(measured.levels_db(0).is_sorted_by(|a, b| a.1 > b.1));
    assert!(measured.levels_db(2).is_sorted_by(|a, b| a.1 < b.1));
    assert_near(measured.strongest(1).0, RATE_HZ / 4.0, 1.0);
}

#[test]
fn dither_evens_out_a_tone_with_its_sidebands_but_not_the_carrier() {
    let Dither {
        plain,
        sine,
        triangle,
        ..
    } = Dither::measure();
    let undithered_db = plain.total.spread_db().width();
    assert_below(2.0, undithered_db);
    assert_below(sine.total.spread_db().width(), undithered_db / 3.0);
    assert_below(triangle.total.spread_db().width(), 0.05);
    for dithered in [sine, triangle] {
        assert_below(undithered_db, dithered.carrier.spread_db().width());
    }
}

#[test]
fn a_steady_fad_line_has_spurs_where_the_fraction_of_its_increment_puts_them() {
    let Spurs {
        one_sided,
        classic,
        clean,
        geared_clean,
    } = Spurs::measure();
    for order in [-3, -2, -1, 1, 2, 3] {
        assert_near(classic.order_hz(order), predicted_hz(order), 0.1);
        assert_near(one_sided.order_hz(order), predicted_hz(order), 0.1);
        assert_below(-55.0, classic.order_db(order));
    }
    let all_db = classic.beyond_order_db(0);
    assert_below(classic.low_band_db(), all_db - 12.0);
    // From a tenth to a fifth of their power lies in the orders that the paper leaves out.
    assert_near(classic.beyond_order_db(2) - all_db, -8.5, 1.5);
    assert_below(clean.beyond_order_db(0), -105.0);
    // The plugin's shorter read costs something.
    assert_below(
        clean.beyond_order_db(0) + 5.0,
        geared_clean.beyond_order_db(0),
    );
    assert_below(geared_clean.beyond_order_db(0), -95.0);

    // One-sided taps change at a whole cell, where both sets agree, so the high orders fall away.
    let own_db = one_sided.beyond_order_db(0);
    assert_below(own_db, all_db - 6.0);
    assert_below(one_sided.beyond_order_db(2), own_db - 18.0);
    assert_below(one_sided.low_band_db(), own_db - 25.0);
}

#[test]
fn the_snr_estimate_is_a_lower_bound_and_the_initial_phase_matters_only_to_classic() {
    let Snr {
        classic,
        clean,
        irregular,
        phase_zero,
        one_sided,
        one_sided_irregular,
        clean_irregular,
        geared_irregular,
    } = Snr::measure();
    let margin: fn(&Point) -> f64 = |point| point.snr_db().mean - point.estimate_db();
    assert_below(15.0, classic.spread(margin).least);
    assert_below(0.0, irregular.spread(margin).least);
    for hz in [300.0, 1000.0, 5000.0, 10_000.0] {
        assert_below(margin(irregular.at(hz)), 6.0);
        assert_below(95.0, clean.at(hz).snr_db().mean);
        assert_below(95.0, clean_irregular.at(hz).snr_db().mean);
        assert_below(85.0, geared_irregular.at(hz).snr_db().mean);
        assert_below(margin(one_sided.at(hz)), 10.0);
        assert_below(margin(one_sided_irregular.at(hz)), 10.0);
    }
    assert_below(75.0, irregular.at(1000.0).snr_db().mean);

    assert_below(20.0, classic.spread(|point| point.snr_db().width()).least);
    assert_below(130.0, phase_zero.spread(|point| point.snr_db().mean).least);
    assert_below(
        irregular.spread(|point| point.snr_db().width()).greatest,
        0.5,
    );

    // The paper's own scheme does as the paper says.
    assert_below(0.0, one_sided.spread(margin).least);
    assert_below(0.0, one_sided_irregular.spread(margin).least);
    assert_below(
        one_sided.spread(|point| point.snr_db().width()).greatest,
        3.0,
    );
    assert_below(0.5, one_sided.at(15_000.0).attenuation_db.width());
    assert_below(
        -1e-6,
        one_sided.spread(|point| point.attenuation_db.least).least,
    );

    let attenuation = classic.at(15_000.0).attenuation_db;
    assert_below(0.1, attenuation.width());
    assert_below(attenuation.least, 0.0);
    assert_below(
        attenuation.greatest,
        0.1 * irregular.at(15_000.0).attenuation_db.mean,
    );
}

#[test]
fn a_ramp_transposes_fad_by_exp_k_after_a_transient_and_fir_by_1_plus_k_at_once() {
    let Ramp { fad, fir } = Ramp::measure();
    assert_near(fad.transposition, 1.5549, 1e-4);
    assert_near(fad.transient_seconds, 0.8004, 2e-4);
    assert_near(fad.impulse_seconds, 0.8004, 1e-4);
    assert_near(fad.return_seconds, 0.5, 2e-4);
    assert_near(fir.transposition, 1.4414, 1e-4);
    assert_below(fir.transient_seconds.max(fir.return_seconds), 2.0 / RATE_HZ);
}

#[test]
fn fad_has_fewer_vibrato_artefacts_near_the_tone_and_as_many_in_all() {
    let measured = Vibrato::measure();
    for fad in [&measured.fad, &measured.geared] {
        assert_below(
            fad.within_db(NEAR_HZ),
            measured.fir.within_db(NEAR_HZ) - 5.0,
        );
        assert_near(fad.total_db(), measured.fir.total_db(), 1.0);
    }
    let (fad, fir) = (&measured.one_sided, &measured.one_sided_fir);
    assert_below(fad.within_db(NEAR_HZ), fir.within_db(NEAR_HZ) - 5.0);
    assert_near(fad.total_db(), fir.total_db(), 1.5);
    assert_below(fad.total_db(), measured.fir.total_db() - 5.0);
    assert_below(measured.clean_geared.total_db(), -95.0);
    assert_below(measured.clean_fad.total_db(), -100.0);
    assert_below(measured.clean_fir.total_db(), -100.0);
}

#[test]
fn fad_moves_a_formant_and_fir_keeps_it_but_replays_the_packet_unless_it_erases() {
    let NoteChange {
        fad,
        fir,
        erasing_fir,
        resizing_fad,
    } = NoteChange::measure();
    let fifth: f64 = 2.0 / 3.0;
    for (note, ratio) in [
        (fad, fifth),
        (erasing_fir, 1.0),
        (resizing_fad, fifth.sqrt()),
    ] {
        assert_near(note.formant_ratio(), ratio, 0.005);
        assert_near(note.width_ratio(), ratio, 0.005);
        assert_eq!((note.before.packets, note.after.packets), (1, 1));
    }
    assert_near(fir.formant_ratio(), 1.0, 0.005);
    assert_below(fir.width_ratio(), 0.5);
    assert_eq!((fir.before.packets, fir.after.packets), (1, 2));
}

#[test]
fn a_random_walk_makes_fad_drift_and_fir_leap() {
    let walk = RandomWalk::measure();
    let cases = [
        (walk.fad, walk.fir, 1),
        (walk.effect_fad, walk.effect_fir, CORNER_SAMPLES),
    ];
    for (fad, fir, samples) in cases {
        // Each leap is set against its own engine's wandering, since FAD's is the smaller.
        assert_below(5.0, fad.rms_cents());
        assert_below(fad.leap_cents(samples), 0.1 * fad.rms_cents());
        assert_below(2.0 * fir.rms_cents(), fir.leap_cents(samples));
    }
}

#[test]
fn the_quadratic_is_safe_in_a_loop_on_fir_and_one_sided_fad_but_not_on_classic_fad() {
    let Feedback {
        one_sided,
        one_sided_rise_db,
        fad,
        fir,
        clean_fad,
        clean_geared,
    } = Feedback::measure();
    assert_below(fir.greatest_db(), 1e-6);
    assert_below(0.5, fad.greatest_db());
    assert_below(fad.greatest_db(), 1.0);
    assert_below(clean_fad.greatest_db(), 0.003);
    assert_below(clean_geared.greatest_db(), 0.003);
    assert_below(one_sided.greatest_db(), 0.02);
    assert_below(one_sided.greatest_between_db(), 0.0);
    // Steady growth at that first rate would make 16 dB.
    assert_below(one_sided_rise_db, 3.0);
}

#[test]
fn every_figure_is_drawn_small_and_shown_in_the_docs() {
    let folder = tempfile::tempdir().unwrap();
    draw_into(folder.path()).unwrap();
    let docs = xtask::workspace::root().join("docs");
    let page = std::fs::read_to_string(docs.join("paper.md")).unwrap();
    let (mut figures, mut bytes) = (0, 0);
    for entry in std::fs::read_dir(folder.path()).unwrap() {
        let entry = entry.unwrap();
        let link = format!("paper/{}", entry.file_name().display());
        assert!(
            page.contains(&format!("]({link})")) && docs.join(&link).is_file(),
            "{link}"
        );
        (figures, bytes) = (figures + 1, bytes + entry.metadata().unwrap().len());
    }
    assert_eq!(figures, page.matches("](paper/").count());
    assert!(bytes < 3_000_000, "{bytes} bytes");
}

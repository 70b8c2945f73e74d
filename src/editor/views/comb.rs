//! The comb response of the current settings.

use super::{corner_note, level_line, signed, upright_line, well};
use crate::bridge::Situation;
use crate::editor::canvas::Canvas;
use crate::editor::layout::RESPONSE;
use crate::editor::live::Live;
use crate::editor::response::Response;
use crate::editor::theme;
use crate::effect::Voices;
use egui::{Rect, pos2, remap, vec2};

pub const HINT: &str = "The left channel's gain at this moment. Where the comb is too fine to draw, the band runs from its notches to its peaks.";

const LOWEST_HZ: f32 = 20.0;
const DECADES: f32 = 3.0;
const FLOOR_DB: f32 = -30.0;
const CEILING_DB: f32 = 24.0;

pub fn show(canvas: &Canvas, live: &Live, situation: &Situation) {
    let settings = &situation.settings;
    well(canvas, RESPONSE, "RESPONSE", "dB");
    if settings.difference && !settings.bypass {
        let note = if settings.voices == Voices::One {
            "FAD − FIR"
        } else {
            "FAD − FIR, first voice"
        };
        corner_note(canvas, RESPONSE, note);
    }
    let plot = Rect::from_min_max(
        RESPONSE.min + vec2(40.0, 32.0),
        RESPONSE.max - vec2(10.0, 24.0),
    );
    let y = |db: f32| remap(db, FLOOR_DB..=CEILING_DB, plot.bottom_up_range());
    for (hz, label) in [
        (30.0, "30"),
        (100.0, "100"),
        (300.0, "300"),
        (1e3, "1k"),
        (3e3, "3k"),
        (1e4, "10k"),
    ] {
        let x = remap((hz / LOWEST_HZ).log10(), 0.0..=DECADES, plot.x_range());
        upright_line(canvas, plot, x, label);
    }
    for db in [-24.0, -12.0, 0.0, 12.0] {
        level_line(canvas, plot, y(db), &signed(db), db == 0.0);
    }

    // In an idle host the last probe knows nothing of a delay that has been changed since.
    let delay_ms = situation.stereo_delays_ms()[0] as f32;
    let current = |asked_ms: f32| live.is_running() || (asked_ms / delay_ms - 1.0).abs() < 1e-3;
    let probe = live
        .probe
        .as_ref()
        .filter(|probe| current(probe.target_delay_ms));
    let response = Response::new(situation, probe);

    let hz = |x: f32| f64::from(LOWEST_HZ * 10f32.powf(remap(x, plot.x_range(), 0.0..=DECADES)));
    let level = |gain: f64| {
        y((20.0 * gain.max(1e-6).log10() as f32).clamp(FLOOR_DB - 3.0, CEILING_DB + 3.0))
    };
    let (notches, peaks): (Vec<_>, Vec<_>) = (0..=plot.width() as usize)
        .map(|column| plot.left() + column as f32)
        .take_while(|&x| hz(x) < live.sample_rate_hz() / 2.0)
        .map(|x| {
            let [least, greatest] = response.band(hz(x - 0.5), hz(x + 0.5));
            (pos2(x, level(least)), pos2(x, level(greatest)))
        })
        .unzip();

    let (canvas, colour) = (canvas.clipped(plot), theme::accent(settings));
    canvas.area(&peaks, |_| plot.bottom(), colour.gamma_multiply(0.07));
    canvas.area(&peaks, |index| notches[index].y, colour.gamma_multiply(0.3));
    canvas.curve(&notches, 1.0, colour.lerp_to_gamma(theme::WELL, 0.4));
    canvas.curve(&peaks, 1.4, colour);
}

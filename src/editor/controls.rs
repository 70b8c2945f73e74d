//! The four panels of controls. Each has large knobs for its main job, with a slot under each, and
//! small knobs in a column beside them.

use super::layout::{self, rect};
use super::theme::{self, Type};
use super::views::number;
use super::widgets::knob::Knob;
use super::widgets::{Surface, buttons, shapes};
use crate::effect::parameters::*;
use crate::effect::{Choice, DelaySync, RateSync, Shape, Transport, sweep_ends_ms};
use egui::Rect;

const PADDING: f32 = 6.0;
const LARGE_WIDTH: f32 = 86.0;
const SLOT_HEIGHT: f32 = 22.0;

/// The place of a panel's `index`th large knob.
fn large(panel: Rect, index: u8) -> Rect {
    let x = panel.left() + PADDING + f32::from(index) * LARGE_WIDTH;
    rect(x, panel.top() + 30.0, LARGE_WIDTH, 112.0)
}

/// The slot under a large knob.
fn slot(panel: Rect, index: u8) -> Rect {
    let knob = large(panel, index);
    rect(
        knob.left() + 2.0,
        panel.bottom() - 10.0 - SLOT_HEIGHT,
        LARGE_WIDTH - 4.0,
        SLOT_HEIGHT,
    )
}

/// The places of two small knobs, one above the other, after `index` large ones.
fn small_pair(panel: Rect, index: u8, width: f32) -> [Rect; 2] {
    [30.0, 106.0].map(|y| rect(large(panel, index).left(), panel.top() + y, width, 70.0))
}

pub fn show(surface: &mut Surface, settings: &Settings, transport: &Transport) {
    let delay_ms = transport.delay_ms(settings);
    time(surface, settings, delay_ms);
    sweep(surface, settings, delay_ms, transport.rate_hz(settings));
    feedback_loop(surface, settings, delay_ms);
    output(surface, settings);
}

fn time(surface: &mut Surface, settings: &Settings, delay_ms: f64) {
    let panel = layout::TIME;
    surface.canvas.panel(panel, "TIME", theme::PANEL);
    let synced = settings.delay_sync != DelaySync::Off;
    Knob::new(DELAY)
        .overridden(synced.then_some("Delay Sync"), Some(delay_ms as f32))
        .show(surface, large(panel, 0));
    Knob::new(GLIDE).show(surface, large(panel, 1));

    buttons::sync_menu(surface, slot(panel, 0), DELAY_SYNC);
    buttons::toggle(surface, slot(panel, 1), THROUGH_ZERO);
}

fn sweep(surface: &mut Surface, settings: &Settings, delay_ms: f64, rate_hz: f64) {
    let panel = layout::SWEEP;
    surface.canvas.panel(panel, "SWEEP", theme::PANEL);
    Knob::new(DEPTH).show(surface, large(panel, 0));
    let ends = sweep_ends_ms(delay_ms, f64::from(settings.depth_percent) / 100.0);
    let [shortest, longest] = ends.map(|ms| number(ms as f32, 3));
    readout(
        surface,
        slot(panel, 0),
        &format!("{shortest} – {longest} ms"),
    );

    let synced = settings.rate_sync != RateSync::Off;
    Knob::new(RATE)
        .overridden(synced.then_some("Rate Sync"), Some(rate_hz as f32))
        .show(surface, large(panel, 1));
    buttons::sync_menu(surface, slot(panel, 1), RATE_SYNC);

    let [upper, lower] = small_pair(panel, 2, 74.0);
    Knob::new(PHASE).show(surface, upper);
    Knob::new(STEREO_PHASE).show(surface, lower);

    let column = |y: f32, height: f32| rect(panel.right() - 100.0, panel.top() + y, 92.0, height);
    let label = |surface: &Surface, y: f32, text: &str| {
        let at = column(y, 15.0).center();
        surface.canvas.centred(at, text, Type::BODY, theme::DIM);
    };
    label(surface, 30.0, Shape::NAMES[settings.shape.index()]);
    shapes::picker(surface, column(47.0, 2.0 * SLOT_HEIGHT + 2.0));
    label(surface, 106.0, "Voices");
    buttons::segments(surface, column(123.0, SLOT_HEIGHT), VOICES);
    buttons::toggle(surface, column(152.0, SLOT_HEIGHT), DITHER);
}

fn feedback_loop(surface: &mut Surface, settings: &Settings, delay_ms: f64) {
    let panel = layout::LOOP;
    surface.canvas.panel(panel, "LOOP", theme::PANEL);
    Knob::new(FEEDBACK)
        .lit_from(0.0)
        .show(surface, large(panel, 0));
    readout(
        surface,
        slot(panel, 0),
        &decay(settings.feedback_percent, delay_ms),
    );

    let [upper, lower] = small_pair(panel, 1, 60.0);
    Knob::new(LOW_CUT).show(surface, upper);
    Knob::new(HIGH_CUT).show(surface, lower);
}

/// The time that feedback alone takes to fall by 60 dB.
fn decay(feedback_percent: f32, delay_ms: f64) -> String {
    let loss_db = -20.0 * (f64::from(feedback_percent.abs()) / 100.0).log10();
    match (delay_ms * 60.0 / loss_db.abs()) as f32 {
        _ if loss_db > 60.0 => "no repeats".into(),
        ms @ ..999.5 => format!("decay {} ms", number(ms, 2)),
        ms @ ..999_500.0 => format!("decay {} s", number(ms / 1000.0, 2)),
        _ => "endless".into(),
    }
}

fn output(surface: &mut Surface, settings: &Settings) {
    let panel = layout::OUTPUT;
    surface.canvas.panel(panel, "OUTPUT", theme::PANEL);
    Knob::new(MIX)
        .overridden(settings.difference.then_some("Difference"), None)
        .show(surface, large(panel, 0));
    buttons::toggle(surface, slot(panel, 0), INVERT);

    let [upper, lower] = small_pair(panel, 1, 60.0);
    Knob::new(WIDTH).lit_from(100.0).show(surface, upper);
    Knob::new(OUTPUT).lit_from(0.0).show(surface, lower);
}

fn readout(surface: &Surface, slot: Rect, text: &str) {
    surface
        .canvas
        .centred(slot.center(), text, Type::SMALL, theme::DIM);
}

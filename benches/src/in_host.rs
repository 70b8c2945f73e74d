//! Times the CLAP bundle against itself, in nanoseconds a stereo frame.

use anyhow::{Context, Result};
use fadline::effect::PRESETS;
use fadline_host::{Change, Layout, Plugin, Processor};
use fadline_measure::signal::noise;
use fadline_measure::timing::{Contender, nanoseconds, race};
use std::path::Path;

const BLOCK: usize = 512;
/// About a second: a whole cycle of the sweep.
const FRAMES: usize = 94 * BLOCK;

/// One instance on the usual settings: 12 ms ± 25 % at 1 Hz, with 30 % feedback.
struct Player {
    processor: Processor,
    plugin: Plugin,
    inputs: [[f32; BLOCK]; 2],
    outputs: [[f32; BLOCK]; 2],
}

impl Player {
    fn new(clap: &Path, changes: &[(&str, f64)]) -> Result<Self> {
        Self::at(48_000.0, clap, changes)
    }

    fn at(rate_hz: f64, clap: &Path, changes: &[(&str, f64)]) -> Result<Self> {
        let mut plugin = Plugin::load(clap)?;
        let mut processor = plugin.activate(Layout::Stereo, rate_hz, BLOCK)?;
        let usual = [("depth", 25.0), ("rate", 1.0), ("feedback", 30.0)];
        processor.send(
            usual
                .iter()
                .chain(changes)
                .map(|&(id, value)| Change::set(id, value)),
        );
        Ok(Self {
            processor,
            plugin,
            inputs: [[0.0; BLOCK]; 2],
            outputs: [[0.0; BLOCK]; 2],
        })
    }

    fn block(&mut self, input: &[f32]) {
        let len = input.len();
        let mut inputs = self.inputs.each_mut().map(|channel| &mut channel[..len]);
        inputs
            .iter_mut()
            .for_each(|channel| channel.copy_from_slice(input));
        let mut outputs = self.outputs.each_mut().map(|channel| &mut channel[..len]);
        let processed = self.processor.process(&mut inputs, &mut outputs);
        processed.expect("the plugin processes a valid block");
    }

    fn play(&mut self, input: &[f32], block: usize) {
        input.chunks(block).for_each(|input| self.block(input));
    }
}

pub fn figures(clap: &Path) -> Result<Vec<(String, f64)>> {
    let input = noise(1, 0.25, FRAMES);
    // First, since the screen must start before any plugin is loaded.
    let mut figures = editor_costs(clap, &input).unwrap_or_else(|error| {
        eprintln!("warning: the cost of an open editor is not measured: {error:#}");
        Vec::new()
    });
    figures.extend(steady_costs(clap, &input)?);
    figures.extend(heavy_costs(clap, &input)?);
    figures.extend(tail_costs(clap, &input)?);
    figures.extend(worst_blocks(clap, &input)?);
    Ok(figures)
}

fn steady_costs(clap: &Path, input: &[f32]) -> Result<Vec<(String, f64)>> {
    let plain = |name: &str, changes: &[(&str, f64)], block: usize| -> Result<Contender> {
        let mut player = Player::new(clap, changes)?;
        Ok((name.into(), Box::new(move || player.play(input, block))))
    };
    let at_rate = |name: &str, rate_hz: f64| -> Result<Contender> {
        let mut player = Player::at(rate_hz, clap, &[])?;
        Ok((name.into(), Box::new(move || player.play(input, BLOCK))))
    };
    let all_on = [
        ("ping_pong", 50.0),
        ("drive", 50.0),
        ("duck", 50.0),
        ("envelope", 10.0),
    ];
    let mut automated = Player::new(clap, &[])?;
    let ramp: Vec<Change> = (0..FRAMES / BLOCK)
        .map(|n| Change::set("delay", 11.0 + 0.02 * n as f64))
        .collect();
    let automate = move || {
        for (input, change) in input.chunks(BLOCK).zip(&ramp) {
            // Off the block's start, so that the plugin has to split it.
            automated.processor.send_at(201, *change);
            automated.block(input);
        }
    };
    let contenders = vec![
        plain("usual", &[], BLOCK)?,
        plain("blocks of 32", &[], 32)?,
        plain("all on", &all_on, BLOCK)?,
        at_rate("96 kHz", 96_000.0)?,
        at_rate("44.1 kHz", 44_100.0)?,
        ("automated".into(), Box::new(automate)),
    ];
    Ok(race(contenders, FRAMES, 300))
}

/// Each is played for two whole cycles of Slow Tide's sweep, which is also long enough for Wow and Shift.
fn heavy_costs(clap: &Path, input: &[f32]) -> Result<Vec<(String, f64)>> {
    const BLOCKS: usize = 417;
    let play = move |player: &mut Player| {
        (input.chunks(BLOCK).cycle().take(BLOCKS)).for_each(|input| player.block(input));
    };
    let echo = |more: &[(&str, f64)]| {
        Player::new(clap, &[&[("delay", 400.0), ("depth", 0.0)], more].concat())
    };
    let mut frozen = echo(&[("delay", 800.0)])?;
    for (id, value) in [("freeze", 1.0), ("delay", 200.0)] {
        play(&mut frozen);
        frozen.processor.send([Change::set(id, value)]);
    }
    let mut tide = Player::new(clap, &[])?;
    let preset = PRESETS.iter().find(|preset| preset.name == "Slow Tide");
    (tide.processor).send(Change::all(&preset.context("no Slow Tide")?.settings));
    let mut steep = Player::new(
        clap,
        &[
            ("delay", 200.0),
            ("depth", 90.0),
            ("rate", 8.0),
            ("feedback", 50.0),
        ],
    )?;
    (steep.processor).send([
        Change::choose("shape", "Triangle"),
        Change::choose("voices", "4"),
    ]);
    let heads = ["head_1_level", "head_2_level", "head_3_level"].map(|id| (id, 50.0));
    let tape = [
        ("reverse", 1.0),
        ("shift", 7.0),
        ("diffusion", 50.0),
        ("wow", 50.0),
    ];
    let players = [
        ("usual beside heavy", Player::new(clap, &[])?),
        ("frozen", frozen),
        ("slow tide", tide),
        ("steep", steep),
        ("echo", echo(&[])?),
        ("heads", echo(&heads)?),
        ("tape", echo(&tape)?),
    ];
    let contenders = players.map(|(name, mut player)| -> Contender {
        // Until the lines are full there is less to read.
        play(&mut player);
        (name.into(), Box::new(move || play(&mut player)))
    });
    Ok(race(contenders.into(), BLOCKS * BLOCK, 60))
}

#[cfg(target_os = "linux")]
fn editor_costs(clap: &Path, input: &[f32]) -> Result<Vec<(String, f64)>> {
    let screen = fadline_host::desk::Screen::take()?;
    let (mut open, mut closed) = (Player::new(clap, &[])?, Player::new(clap, &[])?);
    let window = screen.open_window(0, open.plugin.editor().create(None)?)?;
    // SAFETY: the window lasts as long as the process's screen.
    unsafe { open.plugin.editor().attach(window as usize) }?;
    let mut fastest = [f64::INFINITY; 2];
    for _ in 0..300 {
        // Time for the editor to start, and then to take what it has been sent.
        std::thread::sleep(std::time::Duration::from_millis(30));
        open.plugin.idle();
        for (fastest, player) in fastest.iter_mut().zip([&mut open, &mut closed]) {
            *fastest = fastest.min(nanoseconds(|| player.play(input, BLOCK)) / FRAMES as f64);
        }
    }
    open.plugin.editor().destroy()?;
    Ok(vec![
        ("editor open".into(), fastest[0]),
        ("editor closed".into(), fastest[1]),
    ])
}

#[cfg(not(target_os = "linux"))]
fn editor_costs(_clap: &Path, _input: &[f32]) -> Result<Vec<(String, f64)>> {
    anyhow::bail!("the test host has windows only on Linux")
}

/// At 30 % feedback a tail is over too soon to time, so this takes 90 %, and reports the most
/// expensive of its first twelve seconds. Were nothing flushed, it would turn subnormal in the tenth.
fn tail_costs(clap: &Path, input: &[f32]) -> Result<Vec<(String, f64)>> {
    const TAIL_SECONDS: usize = 12;
    let silence = vec![0.0; FRAMES];
    let mut player = Player::new(clap, &[("feedback", 90.0)])?;
    let mut fastest = [f64::INFINITY; TAIL_SECONDS + 2];
    for _ in 0..60 {
        for (second, fastest) in fastest.iter_mut().enumerate() {
            let input = if second == 0 { input } else { &silence };
            *fastest = fastest.min(nanoseconds(|| player.play(input, BLOCK)) / FRAMES as f64);
        }
    }
    let [noise, tail @ .., silence] = fastest;
    let tail = tail.into_iter().fold(0.0, f64::max);
    Ok(vec![
        ("before tail".into(), noise),
        ("tail".into(), tail),
        ("silence".into(), silence),
    ])
}

/// The worst block while Delay jumps, and the median block at the usual settings.
fn worst_blocks(clap: &Path, input: &[f32]) -> Result<Vec<(String, f64)>> {
    const BLOCKS: usize = 10_000;
    let places = noise(2, 1.0, BLOCKS);
    // A jump every 53 ms, evenly in octaves, and a fifth of the time to an end of the range.
    let jump =
        |n: usize| 0.1 * 20_000f64.powf((0.5 + 0.625 * f64::from(places[n])).clamp(0.0, 1.0));
    let mut still = Player::new(clap, &[])?;
    let mut jumping = Player::new(clap, &[("delay", 0.1), ("glide", 10.0)])?;
    // The same blocks are played five times and each keeps its fastest time. That removes the
    // system's interruptions, and leaves the plugin's own slow blocks.
    let mut times = vec![[f64::INFINITY; 2]; BLOCKS];
    for _ in 0..5 {
        still.processor.reset();
        jumping.processor.reset();
        for (n, (times, input)) in times
            .iter_mut()
            .zip(input.chunks(BLOCK).cycle())
            .enumerate()
        {
            if n % 5 == 0 {
                jumping.processor.send([Change::set("delay", jump(n))]);
            }
            for (time, player) in times.iter_mut().zip([&mut still, &mut jumping]) {
                *time = time.min(nanoseconds(|| player.block(input)) / BLOCK as f64);
            }
        }
    }
    let mut quantile = |player: usize, share: f64| {
        times.sort_by(|a, b| a[player].total_cmp(&b[player]));
        times[(share * (BLOCKS - 1) as f64) as usize][player]
    };
    Ok(vec![
        ("median".into(), quantile(0, 0.5)),
        ("worst while jumping".into(), quantile(1, 1.0)),
    ])
}

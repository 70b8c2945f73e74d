//! What the native library makes of a file, through its public API alone.

use anyhow::{Result, ensure};
use fadline::effect::{Effect, Engine, PRESETS, Settings, Transport};
use hound::{SampleFormat, WavReader, WavSpec, WavWriter};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// Stereo, in 32-bit floats
    input: PathBuf,
    /// Gets ENGINE/PRESET.wav for each factory preset on each engine
    folder: PathBuf,
    #[arg(long)]
    tempo_bpm: f64,
    /// Play this preset alone, and let its tail ring
    #[arg(long)]
    preset: Option<String>,
}

pub fn write(arguments: &Arguments) -> Result<()> {
    let reader = WavReader::open(&arguments.input)?;
    let spec = reader.spec();
    ensure!(spec.channels == 2, "the input must be stereo");
    let input: Vec<f32> = reader.into_samples().collect::<Result<_, _>>()?;
    let mut transport = Transport::default();
    transport.tempo_bpm = Some(arguments.tempo_bpm);
    let named = arguments.preset.as_deref();
    for preset in (PRESETS.iter()).filter(|preset| named.is_none_or(|name| name == preset.name)) {
        for (engine, folder) in [(Engine::Fad, "fad"), (Engine::Fir, "fir")] {
            let mut settings = preset.settings;
            settings.engine = engine;
            let output = render(&input, spec, &settings, &transport, named.is_some())?;
            let folder = arguments.folder.join(folder);
            std::fs::create_dir_all(&folder)?;
            let name = format!("{}.wav", preset.name.replace('/', "%2F"));
            let mut writer = WavWriter::create(folder.join(name), spec)?;
            (output.into_iter()).try_for_each(|sample| writer.write_sample(sample))?;
            writer.finalize()?;
        }
    }
    Ok(())
}

fn render(
    input: &[f32],
    spec: WavSpec,
    settings: &Settings,
    transport: &Transport,
    has_tail: bool,
) -> Result<Vec<f32>> {
    ensure!(
        spec.sample_format == SampleFormat::Float,
        "the input must be in floats"
    );
    let mut effect = Effect::new(spec.sample_rate.into(), 2)?;
    let play = |effect: &mut Effect, frames: &[f32]| {
        let [mut left, mut right] =
            [0, 1].map(|at| Vec::from_iter(frames.chunks(2).map(|it| it[at])));
        effect.process(&mut [&mut left, &mut right], settings, transport);
        Vec::from_iter(left.into_iter().zip(right).flat_map(<[f32; 2]>::from))
    };
    let mut output = play(&mut effect, input);
    if has_tail {
        let frames = (effect.tail_seconds() * effect.sample_rate_hz()).ceil();
        ensure!(frames.is_finite(), "the tail never ends");
        output.extend(play(&mut effect, &vec![0.0; 2 * frames as usize]));
    }
    Ok(output)
}

//! WAV files for tests. A failure panics.

use std::path::Path;

/// The channels of a float WAV, and its sample rate.
pub fn read_wav(path: &Path) -> (Vec<Vec<f32>>, u32) {
    let reader = hound::WavReader::open(path).unwrap();
    let format = reader.spec();
    let samples: Vec<f32> = reader.into_samples().map(Result::unwrap).collect();
    let count = usize::from(format.channels);
    let channel = |first| samples.iter().copied().skip(first).step_by(count).collect();
    ((0..count).map(channel).collect(), format.sample_rate)
}

/// Writes channels as a WAV of whole numbers with this many bits, or of floats.
pub fn write_wav(path: &Path, channels: &[Vec<f32>], sample_rate: u32, bits: Option<u16>) {
    let format = hound::WavSpec {
        channels: channels.len() as u16,
        sample_rate,
        bits_per_sample: bits.unwrap_or(32),
        sample_format: bits.map_or(hound::SampleFormat::Float, |_| hound::SampleFormat::Int),
    };
    let mut writer = hound::WavWriter::create(path, format).unwrap();
    for x in (0..channels[0].len()).flat_map(|n| channels.iter().map(move |channel| channel[n])) {
        match bits {
            Some(bits) => writer.write_sample((x * f32::from(bits - 1).exp2()).round() as i32),
            None => writer.write_sample(x),
        }
        .unwrap();
    }
    writer.finalize().unwrap();
}

//! What each engine must play for any delay curve T(n), in samples: the time in the input that
//! each output sample comes from. A negative time lies before the input began.

/// Two pointers: the output at `n` is the input at `n − T(n)`.
pub fn fir_source_times(delays_samples: &[f64]) -> Vec<f64> {
    fir_head_times(delays_samples, &vec![1.0; delays_samples.len()], 0.0)
}

/// One pointer: the output at `n` is the input at the time `s` when the pointer last passed the
/// same place, which is when the sum of `1/T` from `s` to `n` is 1.
pub fn fad_source_times(delays_samples: &[f64]) -> Vec<f64> {
    fad_head_times(delays_samples, &vec![1.0; delays_samples.len()], 0.0)
}

/// A head at a share p(n) of the delay plays `n − p·T`, but comes no nearer than `nearest_samples`.
pub fn fir_head_times(delays_samples: &[f64], shares: &[f64], nearest_samples: f64) -> Vec<f64> {
    (delays_samples.iter().zip(shares).enumerate())
        .map(|(n, (delay, share))| n as f64 - (share * delay).max(nearest_samples))
        .collect()
}

/// Likewise, at a share p(n) of the lap, it plays the `s` from which the sum of `1/T` is p.
pub fn fad_head_times(delays_samples: &[f64], shares: &[f64], nearest_samples: f64) -> Vec<f64> {
    let laps: Vec<f64> = (delays_samples.iter())
        .scan(0.0, |laps, delay| {
            *laps += 1.0 / delay;
            Some(*laps)
        })
        .collect();
    (laps.iter().zip(shares).enumerate())
        .map(|(now, (reached, share))| {
            let then = reached - share;
            let n = laps.partition_point(|&lap| lap < then);
            (n as f64 - (laps[n] - then) * delays_samples[n]).min(now as f64 - nearest_samples)
        })
        .collect()
}

/// A sine that starts at time 0, as heard at `source_times`.
pub fn sine_at(source_times: &[f64], cycles_per_sample: f64, amplitude: f64) -> Vec<f32> {
    let radians_per_sample = std::f64::consts::TAU * cycles_per_sample;
    (source_times.iter())
        .map(|time| (amplitude * (radians_per_sample * time.max(0.0)).sin()) as f32)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ramp_transposes_as_the_paper_derives() {
        let k = 0.3;
        let delays: Vec<f64> = (0..20_000).map(|n| 10_000.0 - k * n as f64).collect();
        let speed = |times: Vec<f64>| times[19_999] - times[19_998];
        assert!((speed(fad_source_times(&delays)) - k.exp()).abs() < 1e-3);
        assert!((speed(fir_source_times(&delays)) - (1.0 + k)).abs() < 1e-9);
    }
}

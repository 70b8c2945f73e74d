//! Time and laps, counted while the editor is open.

/// A line's own count of laps wraps here.
const WRAP_LAPS: f64 = 4096.0;

#[derive(Clone, Copy, Default)]
pub(crate) struct Watch {
    pub time_samples: u64,
    pub laps: f64,
    /// The line's own count.
    line_laps: f64,
}

impl Watch {
    #[inline(always)]
    pub fn record(&mut self, samples: usize, line_laps: f64) {
        self.time_samples += samples as u64;
        let way = line_laps - std::mem::replace(&mut self.line_laps, line_laps);
        self.laps += if way < 0.0 { way + WRAP_LAPS } else { way };
    }
}

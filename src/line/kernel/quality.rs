//! The choice of interpolator, and the fade from one to the other.

/// How a line interpolates between samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quality {
    /// A windowed sinc of 24 taps, or of as many as a given sample rate needs. The shortest delays
    /// leave room for few taps ahead, and get a kernel that has most of its taps behind.
    Clean,
    /// The paper's quadratic Lagrange interpolator, with d in ±0.5.
    Classic,
}

/// The two interpolators disagree on treble, so a hard switch would click.
const FADE_SAMPLES: i32 = 512;

#[derive(Clone, Copy)]
pub(crate) struct QualityFade {
    target: Quality,
    /// From 0 for Clean to [`FADE_SAMPLES`] for Classic.
    progress: i32,
}

impl QualityFade {
    pub fn new(target: Quality) -> Self {
        let progress = match target {
            Quality::Clean => 0,
            Quality::Classic => FADE_SAMPLES,
        };
        Self { target, progress }
    }

    pub fn set(&mut self, target: Quality) {
        self.target = target;
    }

    pub fn finish(&mut self) {
        *self = Self::new(self.target);
    }

    /// The one interpolator in use, unless a fade is under way.
    #[inline(always)]
    pub fn settled(&self) -> Option<Quality> {
        (self.progress == Self::new(self.target).progress).then_some(self.target)
    }

    #[inline(always)]
    pub fn is_at(&self, quality: Quality) -> bool {
        self.settled() == Some(quality)
    }

    #[inline(always)]
    pub fn advance(&mut self, samples: usize) {
        if self.settled().is_none() {
            self.progress =
                (self.progress + self.direction() * samples as i32).clamp(0, FADE_SAMPLES);
        }
    }

    /// Classic's share of the output, `samples` from now.
    pub fn classic_share(&self, samples: f32) -> f32 {
        let progress = self.progress as f32 + self.direction() as f32 * samples;
        (progress / FADE_SAMPLES as f32).clamp(0.0, 1.0)
    }

    /// Clean's share of the output, `samples` from now.
    #[inline(always)]
    pub fn clean_share(&self, samples: usize) -> f32 {
        1.0 - self.classic_share(samples as f32)
    }

    #[inline(always)]
    fn direction(&self) -> i32 {
        match self.target {
            Quality::Clean => -1,
            Quality::Classic => 1,
        }
    }
}

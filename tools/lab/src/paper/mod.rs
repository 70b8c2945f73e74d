//! The paper's experiments, run on the library. Each module measures once, and its figure, its
//! printed values and its tests all come from that measurement.

pub mod dither;
pub mod feedback;
pub mod interpolator;
pub mod note_change;
pub mod ramp;
pub mod random_walk;
pub mod sidebands;
pub mod snr;
pub mod spurs;
pub mod vibrato;

mod analysis;
mod formulas;

use crate::plot::Figure;
use anyhow::Result;
use std::path::Path;

/// The paper's sample rate.
pub const RATE_HZ: f64 = 44_100.0;

/// One of the paper's experiments.
pub trait Experiment {
    /// The name of the figure's file.
    const NAME: &str;

    fn measure() -> Self;

    fn figure(&self) -> Figure;

    /// The values that docs/paper.md quotes, as lines of text.
    fn report(&self) -> Vec<String>;
}

/// Redraws the figures in docs/paper, and prints the measured values.
pub fn run() -> Result<()> {
    draw_into(&xtask::workspace::root().join("docs").join("paper"))
}

/// [`run`], with the figures in `folder`.
pub fn draw_into(folder: &Path) -> Result<()> {
    show::<interpolator::Interpolator>(folder)?;
    show::<sidebands::Sidebands>(folder)?;
    show::<dither::Dither>(folder)?;
    show::<spurs::Spurs>(folder)?;
    show::<snr::Snr>(folder)?;
    show::<ramp::Ramp>(folder)?;
    show::<vibrato::Vibrato>(folder)?;
    show::<note_change::NoteChange>(folder)?;
    show::<random_walk::RandomWalk>(folder)?;
    show::<feedback::Feedback>(folder)
}

fn show<E: Experiment>(folder: &Path) -> Result<()> {
    let (experiment, path) = (E::measure(), folder.join(format!("{}.png", E::NAME)));
    experiment.figure().save(&path)?;
    println!("Wrote {}", path.display());
    for line in experiment.report() {
        println!("  {line}");
    }
    Ok(())
}

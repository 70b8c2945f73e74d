//! What each format's host must be able to do. Values are as CLAP carries them: a number from 0 to
//! 1, and a choice or a switch as its plain value.

use crate::contract::Parameter;
use crate::events::{Change, Transport};
use anyhow::{Result, ensure};
use std::any::Any;
use std::path::PathBuf;
use xtask::bundle::{self, Profile};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Clap,
    Vst3,
}

impl Format {
    /// Builds this format's bundle. If `FADLINE_BUNDLES` names a folder, it takes the one there.
    pub fn bundle(self, profile: Profile) -> Result<PathBuf> {
        let bundles = bundle::build(profile)?;
        Ok(match self {
            Self::Clap => bundles.clap,
            Self::Vst3 => bundles.vst3,
        })
    }

    /// State as this format's hosts store it. CLAP has the length first, in eight bytes.
    pub fn frame(self, json: &[u8]) -> Vec<u8> {
        match self {
            Self::Clap => [&(json.len() as u64).to_le_bytes(), json].concat(),
            Self::Vst3 => json.into(),
        }
    }

    /// The inverse of [`Self::frame`].
    pub fn unframe(self, state: &[u8]) -> Result<&[u8]> {
        let json = state.get(self.frame(&[]).len()..).unwrap_or_default();
        ensure!(self.frame(json) == state, "the state's framing is wrong");
        Ok(json)
    }
}

/// The channels that go in and come out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Mono,
    MonoToStereo,
    Stereo,
}

impl Layout {
    pub const ALL: [Self; 3] = [Self::Mono, Self::MonoToStereo, Self::Stereo];

    pub fn inputs(self) -> usize {
        if self == Self::Stereo { 2 } else { 1 }
    }

    pub fn outputs(self) -> usize {
        if self == Self::Mono { 1 } else { 2 }
    }
}

/// A parameter as the plugin itself lists it.
#[derive(Clone, Debug)]
pub struct Listing {
    pub host_id: u32,
    pub name: String,
    pub group: String,
    /// Those that it has of "automatable", "modulatable", "stepped", "list", "bypass" and "other".
    pub flags: Vec<&'static str>,
    pub ends: [f64; 2],
    pub default: f64,
}

impl Listing {
    /// `bits` has a format's bit for each flag but the last, or 0 where it has none.
    pub(crate) fn flags(found: u32, bits: [u32; 5]) -> Vec<&'static str> {
        let names = [
            "automatable",
            "modulatable",
            "stepped",
            "list",
            "bypass",
            "other",
        ];
        let bits = bits.into_iter().chain([!bits.iter().sum::<u32>()]);
        let present = names
            .into_iter()
            .zip(bits)
            .filter(|(_, bit)| found & bit != 0);
        present.map(|(name, _)| name).collect()
    }
}

/// A width and a height in pixels.
pub type Size = [u32; 2];

/// A plugin's editor, from the main thread.
pub trait Editor {
    /// Makes it, and tells it any scale before it has a parent. Returns the size that it wants.
    fn create(&mut self, scale: Option<f64>) -> Result<Size>;
    /// Shows it.
    ///
    /// # Safety
    ///
    /// `parent` must be a window of the system's that lives until [`Self::destroy`].
    unsafe fn attach(&mut self, parent: usize) -> Result<()>;
    fn size(&mut self) -> Result<Size>;
    fn set_scale(&mut self, scale: f64) -> Result<()>;
    /// Gives it the nearest size that it allows, and returns that.
    fn resize(&mut self, wanted: Size) -> Result<Size>;
    fn destroy(&mut self) -> Result<()>;
}

/// A plugin, from the main thread.
pub(crate) trait Instance: Editor + Any {
    fn activate(
        &mut self,
        layout: Layout,
        rate_hz: f64,
        block_frames: usize,
    ) -> Result<Box<dyn Audio>>;
    fn deactivate(&mut self, audio: Box<dyn Audio>);
    fn flush(&mut self, changes: &[Change]) -> Result<()>;
    fn value(&mut self, parameter: &Parameter) -> Option<f64>;
    /// With its unit.
    fn text(&mut self, parameter: &Parameter, value: f64) -> Result<String>;
    fn parse(&mut self, parameter: &Parameter, text: &str) -> Option<f64>;
    /// Every listing up to the first that the plugin refuses, and how many it says that it has.
    fn listings(&mut self) -> Result<(Vec<Listing>, usize)>;
    fn save(&mut self) -> Result<Vec<u8>>;
    fn restore(&mut self, state: &[u8]) -> Result<()>;
    fn latency_frames(&mut self) -> Result<u32>;
    /// Gives the plugin the main thread if it has asked for it.
    fn idle(&mut self);
}

/// One block. The changes are in the order of their frames.
pub(crate) struct Block<'a, 'b> {
    pub inputs: &'a mut [&'b mut [f32]],
    pub outputs: &'a mut [&'b mut [f32]],
    pub changes: &'a [(usize, Change)],
    pub transport: Option<Transport>,
    /// All frames so far, those that were slept through too.
    pub time_frames: u64,
    pub silent_inputs: u64,
}

/// An active plugin, from the audio thread.
pub(crate) trait Audio: Any + Send {
    /// Starts processing first, if need be. Tells whether the plugin says that it is silent.
    fn process(&mut self, block: Block) -> Result<bool>;
    fn flush(&mut self, changes: &[(usize, Change)]);
    fn reset(&mut self);
    fn stop(&mut self);
    fn tail_frames(&mut self) -> Option<usize>;
}

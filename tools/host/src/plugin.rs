//! The plugin as a host's main thread sees it, in either format.

use crate::clap::Clap;
use crate::contract::Parameter;
use crate::events::Change;
use crate::format::{Editor, Format, Instance, Layout, Listing};
use crate::lock;
use crate::log::{Log, SharedLog};
use crate::processor::Processor;
use crate::vst3::Vst3;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::any::Any;
use std::path::Path;
use std::sync::MutexGuard;

/// One instance of Fadline. Drop its [`Processor`] first, or the instance is leaked.
pub struct Plugin {
    pub format: Format,
    instance: Box<dyn Instance>,
    log: SharedLog,
}

impl Plugin {
    /// Loads a bundle of Fadline, whose name tells its format.
    pub fn load(bundle: &Path) -> Result<Self> {
        let log = SharedLog::default();
        let load = || -> Result<(Format, Box<dyn Instance>)> {
            Ok(match bundle.extension().is_some_and(|end| end == "vst3") {
                true => (Format::Vst3, Box::new(Vst3::load(bundle, log.clone())?)),
                false => (Format::Clap, Box::new(Clap::load(bundle, log.clone())?)),
            })
        };
        let (format, instance) =
            load().with_context(|| format!("cannot load {}", bundle.display()))?;
        Ok(Self {
            format,
            instance,
            log,
        })
    }

    /// Prepares the plugin for blocks of up to `block_frames`.
    pub fn activate(
        &mut self,
        layout: Layout,
        sample_rate_hz: f64,
        block_frames: usize,
    ) -> Result<Processor> {
        let audio = (self.instance.activate(layout, sample_rate_hz, block_frames))
            .with_context(|| format!("the plugin refuses {layout:?} at {sample_rate_hz} Hz"))?;
        Ok(Processor::new(audio, layout, sample_rate_hz, block_frames))
    }

    /// Ends processing, after which the plugin can be activated anew.
    pub fn deactivate(&mut self, processor: Processor) {
        self.instance.deactivate(processor.into_audio());
    }

    /// Sets values from the main thread. CLAP allows that only while the plugin is not active; see
    /// [`Processor::flush`]. Under VST3 they go to the controller alone.
    pub fn flush(&mut self, changes: impl IntoIterator<Item = Change>) -> Result<()> {
        self.instance.flush(&Vec::from_iter(changes))
    }

    /// A parameter's plain value.
    pub fn value(&mut self, id: &str) -> Result<f64> {
        let parameter = Parameter::by_id(id);
        let value = self.instance.value(parameter);
        Ok(parameter.to_plain(value.with_context(|| format!("the plugin has no {id}"))?))
    }

    /// The text that a host shows for a plain value.
    pub fn text(&mut self, id: &str, plain: f64) -> Result<String> {
        let parameter = Parameter::by_id(id);
        self.instance.text(parameter, parameter.to_clap(plain))
    }

    /// The plain value of typed text, unless the plugin refuses it.
    pub fn parse(&mut self, id: &str, text: &str) -> Option<f64> {
        let parameter = Parameter::by_id(id);
        Some(parameter.to_plain(self.instance.parse(parameter, text)?))
    }

    /// The plugin's own list of its parameters. It is also asked for one too many.
    pub fn listings(&mut self) -> Result<Vec<Listing>> {
        let (listings, count) = self.instance.listings()?;
        ensure!(
            listings.len() == count,
            "the plugin counts {count} parameters, and lists {listings:?}"
        );
        Ok(listings)
    }

    /// What a project stores.
    pub fn save(&mut self) -> Result<Vec<u8>> {
        self.instance.save()
    }

    /// Loads what [`Self::save`] gave.
    pub fn restore(&mut self, state: &[u8]) -> Result<()> {
        self.instance.restore(state)
    }

    /// The JSON inside what a project stores.
    pub fn save_json(&mut self) -> Result<Value> {
        let state = self.save()?;
        Ok(serde_json::from_slice(self.format.unframe(&state)?)?)
    }

    pub fn restore_json(&mut self, json: &Value) -> Result<()> {
        self.restore(&self.format.frame(&serde_json::to_vec(json)?))
    }

    /// The latency that an active plugin reports.
    pub fn latency_frames(&mut self) -> Result<u32> {
        self.instance.latency_frames()
    }

    /// One turn of the host's event loop. Call it often while audio runs or an editor is open.
    pub fn idle(&mut self) {
        self.instance.idle();
    }

    /// Let go of it before calling the plugin again.
    pub fn log(&self) -> MutexGuard<'_, Log> {
        lock(&self.log)
    }

    pub fn editor(&mut self) -> &mut dyn Editor {
        &mut *self.instance
    }

    /// For what only CLAP has.
    pub fn clap(&mut self) -> Option<&mut Clap> {
        (&mut *self.instance as &mut dyn Any).downcast_mut()
    }

    /// Likewise for VST3.
    pub fn vst3(&mut self) -> Option<&mut Vst3> {
        (&mut *self.instance as &mut dyn Any).downcast_mut()
    }
}

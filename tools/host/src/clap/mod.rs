//! The CLAP host, on `clack-host`.

mod audio;
mod callbacks;
mod editor;
mod presets;

pub use callbacks::Host;
pub use presets::{Declared, Described, Index};

use crate::contract::Parameter;
use crate::events::Change;
use crate::format::{Audio, Instance, Layout, Listing};
use crate::log::SharedLog;
use anyhow::{Context, Result, anyhow};
use audio::{ClapAudio, Events};
use callbacks::{AudioCalls, MainCalls, Requests};
use clack_extensions::audio_ports_config::{
    AudioPortsConfigBuffer, MainPortInfo, PluginAudioPortsConfig,
};
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags as Flags, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use clack_extensions::state::PluginState;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;
use std::any::Any;
use std::ffi::CString;
use std::path::Path;

/// A page of controls for a hardware controller.
#[derive(Clone, Debug)]
pub struct Page {
    pub name: String,
    pub host_ids: Vec<u32>,
}

pub struct Clap {
    /// For whatever this host does not wrap.
    pub instance: PluginInstance<Host>,
    params: PluginParams,
    log: SharedLog,
}

impl Clap {
    pub(crate) fn load(bundle: &Path, log: SharedLog) -> Result<Self> {
        // SAFETY: loading runs the library's code, and the library is this project's own.
        let entry = unsafe { PluginEntry::load(bundle) }?;
        let host = host_info()?;
        let (shared, main) = (Requests::new(log.clone()), MainCalls(log.clone()));
        let id = c"org.fadline.fadline";
        let instance = PluginInstance::<Host>::new(|_| shared, |_| main, &entry, id, &host)?;
        let params = extension(&instance)?;
        Ok(Self {
            instance,
            params,
            log,
        })
    }

    fn select(&mut self, layout: Layout) -> Result<()> {
        let configs: PluginAudioPortsConfig = extension(&self.instance)?;
        let handle = self.instance.plugin_handle();
        let channels = |port: Option<MainPortInfo>| port.map_or(0, |p| p.channel_count as usize);
        let mut buffer = AudioPortsConfigBuffer::new();
        let id = (0..configs.count(&handle)).find_map(|index| {
            let config = configs.get(&handle, index, &mut buffer)?;
            let offered = (channels(config.main_input), channels(config.main_output));
            (offered == (layout.inputs(), layout.outputs())).then_some(config.id)
        });
        Ok(configs.select(&handle, id.context("it has no such layout")?)?)
    }

    /// The plugin's remote-control pages.
    pub fn pages(&mut self) -> Result<Vec<Page>> {
        let remote: PluginRemoteControls = extension(&self.instance)?;
        let handle = self.instance.plugin_handle();
        let mut buffer = RemoteControlsPageBuffer::new();
        let page = |index| {
            let page = (remote.get(&handle, index, &mut buffer))
                .with_context(|| format!("the plugin does not describe page {index}"))?;
            Ok(Page {
                name: str::from_utf8(page.page_name)?.to_owned(),
                host_ids: page
                    .param_ids
                    .into_iter()
                    .flatten()
                    .map(ClapId::get)
                    .collect(),
            })
        };
        (0..remote.count(&handle)).map(page).collect()
    }
}

impl Instance for Clap {
    fn activate(
        &mut self,
        layout: Layout,
        rate_hz: f64,
        block_frames: usize,
    ) -> Result<Box<dyn Audio>> {
        self.select(layout)?;
        let configuration = PluginAudioConfiguration {
            sample_rate: rate_hz,
            min_frames_count: 1,
            max_frames_count: block_frames.try_into()?,
        };
        let (tail, calls) = (extension(&self.instance)?, AudioCalls(self.log.clone()));
        let stopped = self.instance.activate(|_, _| calls, configuration)?;
        Ok(Box::new(ClapAudio::new(
            stopped,
            self.params,
            tail,
            self.log.clone(),
        )))
    }

    fn deactivate(&mut self, audio: Box<dyn Audio>) {
        let audio: Box<ClapAudio> = (audio as Box<dyn Any>).downcast().expect("it is CLAP's");
        self.instance.deactivate(audio.into_stopped());
    }

    fn flush(&mut self, changes: &[Change]) -> Result<()> {
        let mut handle =
            (self.instance.inactive_plugin_handle()).context("the plugin is active")?;
        let changes = changes.iter().map(|&change| (0, change));
        Events::new(self.log.clone()).trade(changes, |sent, received| {
            self.params.flush(&mut handle, sent, received);
        });
        Ok(())
    }

    fn value(&mut self, parameter: &Parameter) -> Option<f64> {
        (self.params).get_value(&self.instance.plugin_handle(), clap_id(parameter))
    }

    fn text(&mut self, parameter: &Parameter, value: f64) -> Result<String> {
        let (handle, mut buffer) = (self.instance.plugin_handle(), [0; 256]);
        let text = (self.params).value_to_text(&handle, clap_id(parameter), value, &mut buffer)?;
        Ok(str::from_utf8(text)?.to_owned())
    }

    fn parse(&mut self, parameter: &Parameter, text: &str) -> Option<f64> {
        let text = CString::new(text).ok()?;
        (self.params).text_to_value(&self.instance.plugin_handle(), clap_id(parameter), &text)
    }

    fn listings(&mut self) -> Result<(Vec<Listing>, usize)> {
        let (handle, mut buffer) = (self.instance.plugin_handle(), ParamInfoBuffer::new());
        let bits = [
            Flags::IS_AUTOMATABLE,
            Flags::IS_MODULATABLE,
            Flags::IS_STEPPED,
            Flags::IS_ENUM,
            Flags::IS_BYPASS,
        ];
        let listing = |index| {
            let info = self.params.get_info(&handle, index, &mut buffer)?;
            Some(Listing {
                host_id: info.id.get(),
                name: String::from_utf8_lossy(info.name).into(),
                group: String::from_utf8_lossy(info.module).into(),
                flags: Listing::flags(info.flags.bits(), bits.map(|flag| flag.bits())),
                ends: [info.min_value, info.max_value],
                default: info.default_value,
            })
        };
        let count = self.params.count(&handle);
        Ok(((0..=count).map_while(listing).collect(), count as usize))
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let state: PluginState = extension(&self.instance)?;
        let mut bytes = Vec::new();
        state.save(&self.instance.plugin_handle(), &mut bytes)?;
        Ok(bytes)
    }

    fn restore(&mut self, mut bytes: &[u8]) -> Result<()> {
        let state: PluginState = extension(&self.instance)?;
        Ok(state.load(&self.instance.plugin_handle(), &mut bytes)?)
    }

    fn latency_frames(&mut self) -> Result<u32> {
        let latency: PluginLatency = extension(&self.instance)?;
        Ok(latency.get(&self.instance.plugin_handle()))
    }

    fn idle(&mut self) {
        if self.instance.access_shared_handler(Requests::take_callback) {
            self.instance.call_on_main_thread_callback();
        }
    }
}

fn host_info() -> Result<HostInfo> {
    let version = env!("CARGO_PKG_VERSION");
    Ok(HostInfo::new("Fadline's host", "Fadline", "", version)?)
}

fn clap_id(parameter: &Parameter) -> ClapId {
    ClapId::new(parameter.host_id())
}

fn extension<E>(instance: &PluginInstance<Host>) -> Result<E>
where
    E: Extension<ExtensionSide = PluginExtensionSide>,
{
    let found = instance.plugin_shared_handle().get_extension();
    found.ok_or_else(|| anyhow!("the plugin lacks the extension {:?}", E::IDENTIFIERS))
}

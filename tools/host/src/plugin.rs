//! The plugin as a host's main thread sees it.

use super::callbacks::{Host, Requests, Rescans};
use super::contract::Parameter;
use super::events::{Change, Edit};
use super::processor::Processor;
use anyhow::{Context, Result, anyhow};
use clack_extensions::audio_ports_config::{
    AudioPortsConfigBuffer, MainPortInfo, PluginAudioPortsConfig,
};
use clack_extensions::gui::{GuiSize, PluginGui};
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use clack_extensions::state::PluginState;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;
use std::ffi::CString;
use std::path::Path;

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

/// A parameter as the plugin itself lists it, with values as CLAP carries them.
#[derive(Clone, Debug)]
pub struct Listing {
    pub clap_id: ClapId,
    pub name: String,
    pub group: String,
    pub flags: ParamInfoFlags,
    pub ends: [f64; 2],
    pub default: f64,
}

/// A page of controls for a hardware controller.
#[derive(Clone, Debug)]
pub struct Page {
    pub name: String,
    pub clap_ids: Vec<ClapId>,
}

/// One instance of Fadline. Drop its [`Processor`] first, or the instance is leaked.
pub struct Plugin {
    instance: PluginInstance<Host>,
    params: PluginParams,
}

impl Plugin {
    /// Loads a `.clap` bundle of Fadline.
    pub fn load(bundle: &Path) -> Result<Self> {
        // SAFETY: loading runs the library's code, and the library is this project's own.
        let entry = unsafe { PluginEntry::load(bundle) }
            .with_context(|| format!("cannot load {}", bundle.display()))?;
        let host = HostInfo::new("Fadline xtask", "Fadline", "", env!("CARGO_PKG_VERSION"))?;
        let instance = PluginInstance::<Host>::new(
            |_| Requests::default(),
            |_| Rescans::default(),
            &entry,
            c"org.fadline.fadline",
            &host,
        )?;
        let params = extension(&instance)?;
        Ok(Self { instance, params })
    }

    /// Prepares the plugin for blocks of up to `block_frames`.
    pub fn activate(
        &mut self,
        layout: Layout,
        sample_rate_hz: f64,
        block_frames: usize,
    ) -> Result<Processor> {
        self.select(layout)?;
        let configuration = PluginAudioConfiguration {
            sample_rate: sample_rate_hz,
            min_frames_count: 1,
            max_frames_count: block_frames.try_into()?,
        };
        let tail = extension(&self.instance)?;
        let stopped = (self.instance.activate(|_, _| (), configuration))
            .with_context(|| format!("the plugin refuses to run at {sample_rate_hz} Hz"))?;
        Ok(Processor::new(
            stopped,
            self.params,
            tail,
            layout,
            configuration,
        ))
    }

    /// Ends processing, after which the plugin can be activated anew.
    pub fn deactivate(&mut self, processor: Processor) {
        self.instance.deactivate(processor.into_stopped());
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
        let id = id.with_context(|| format!("the plugin has no {layout:?} layout"))?;
        Ok(configs.select(&handle, id)?)
    }

    /// Trades parameter changes with a plugin that is not active. See [`Processor::flush`] for one that is.
    pub fn flush(&mut self, changes: impl IntoIterator<Item = Change>) -> Result<Vec<Edit>> {
        let mut handle =
            (self.instance.inactive_plugin_handle()).context("the plugin is active")?;
        let (mut sent, mut received) = (EventBuffer::new(), EventBuffer::with_capacity(1024));
        (changes.into_iter()).for_each(|change| change.push_to(&mut sent, 0));
        (self.params).flush(&mut handle, &sent.as_input(), &mut received.as_output());
        Ok(Edit::drain(&mut received))
    }

    /// A parameter's plain value, modulation included.
    pub fn value(&mut self, id: &str) -> Result<f64> {
        let parameter = Parameter::by_id(id);
        let value = (self.params).get_value(&self.instance.plugin_handle(), parameter.clap_id());
        Ok(parameter.to_plain(value.with_context(|| format!("the plugin has no {id}"))?))
    }

    /// The text that a host shows for a plain value.
    pub fn text(&mut self, id: &str, plain: f64) -> Result<String> {
        let (parameter, handle) = (Parameter::by_id(id), self.instance.plugin_handle());
        let (clap_id, value, mut buffer) =
            (parameter.clap_id(), parameter.to_clap(plain), [0; 256]);
        let text = (self.params).value_to_text(&handle, clap_id, value, &mut buffer)?;
        Ok(str::from_utf8(text)?.to_owned())
    }

    /// The plain value of typed text, unless the plugin refuses it.
    pub fn parse(&mut self, id: &str, text: &str) -> Option<f64> {
        let (parameter, handle) = (Parameter::by_id(id), self.instance.plugin_handle());
        let text = CString::new(text).ok()?;
        let value = (self.params).text_to_value(&handle, parameter.clap_id(), &text)?;
        Some(parameter.to_plain(value))
    }

    /// The plugin's own list of its parameters.
    pub fn listings(&mut self) -> Result<Vec<Listing>> {
        let handle = self.instance.plugin_handle();
        let mut buffer = ParamInfoBuffer::new();
        let listing = |index| {
            let info = (self.params.get_info(&handle, index, &mut buffer))
                .with_context(|| format!("the plugin does not describe parameter {index}"))?;
            Ok(Listing {
                clap_id: info.id,
                name: str::from_utf8(info.name)?.to_owned(),
                group: str::from_utf8(info.module)?.to_owned(),
                flags: info.flags,
                ends: [info.min_value, info.max_value],
                default: info.default_value,
            })
        };
        (0..self.params.count(&handle)).map(listing).collect()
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
                clap_ids: page.param_ids.into_iter().flatten().collect(),
            })
        };
        (0..remote.count(&handle)).map(page).collect()
    }

    /// What a project stores: a length in eight bytes, then that much JSON.
    pub fn save(&mut self) -> Result<Vec<u8>> {
        let state: PluginState = extension(&self.instance)?;
        let mut bytes = Vec::new();
        state.save(&self.instance.plugin_handle(), &mut bytes)?;
        Ok(bytes)
    }

    /// Loads what [`Self::save`] gave.
    pub fn restore(&mut self, mut bytes: &[u8]) -> Result<()> {
        let state: PluginState = extension(&self.instance)?;
        Ok(state.load(&self.instance.plugin_handle(), &mut bytes)?)
    }

    /// The latency that an active plugin reports.
    pub fn latency_frames(&mut self) -> Result<u32> {
        let latency: PluginLatency = extension(&self.instance)?;
        Ok(latency.get(&self.instance.plugin_handle()))
    }

    /// Gives the plugin the main thread if it has asked for it. Call this often while audio runs or
    /// an editor is open, as a host's event loop would.
    pub fn idle(&mut self) {
        if self.instance.access_shared_handler(Requests::take_callback) {
            self.instance.call_on_main_thread_callback();
        }
    }

    /// How often the plugin has told the host to read its values again.
    pub fn rescans(&self) -> usize {
        self.instance.access_handler(|rescans| rescans.0.get())
    }

    /// The editor's extension, and the handle that its calls take.
    pub fn gui(&mut self) -> Result<(PluginGui, PluginMainThreadHandle<'_>)> {
        Ok((extension(&self.instance)?, self.instance.plugin_handle()))
    }

    /// The size that the editor last asked for, once. The plugin has been told that it is granted.
    pub fn take_resize_request(&self) -> Option<GuiSize> {
        (self.instance).access_shared_handler(|requests| requests.replace_size(None))
    }

    /// The instance, for whatever this host does not wrap.
    pub fn instance(&mut self) -> &mut PluginInstance<Host> {
        &mut self.instance
    }
}

fn extension<E>(instance: &PluginInstance<Host>) -> Result<E>
where
    E: Extension<ExtensionSide = PluginExtensionSide>,
{
    let found = instance.plugin_shared_handle().get_extension();
    found.ok_or_else(|| anyhow!("the plugin lacks the extension {:?}", E::IDENTIFIERS))
}

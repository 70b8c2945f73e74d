//! Finding and loading presets as a CLAP host's browser does.

use super::{Clap, extension, host_info};
use crate::lock;
use anyhow::{Context, Result, anyhow, ensure};
use clack_extensions::preset_discovery::prelude::*;
use clack_host::prelude::*;
use std::ffi::{CStr, CString};
use std::path::{Path, PathBuf};

/// What the plugin declares to a host's indexer.
#[derive(Debug, Default)]
pub struct Declared {
    pub extensions: Vec<String>,
    /// No path is the plugin itself.
    pub locations: Vec<(Flags, Option<PathBuf>)>,
}

/// A preset as the plugin describes it.
#[derive(Debug, Default, PartialEq)]
pub struct Described {
    pub name: String,
    pub key: Option<String>,
    /// Each as `ABI:ID`.
    pub plugins: Vec<String>,
    pub features: Vec<String>,
}

pub struct Index(Provider<Declared>);

impl Index {
    pub fn declared(&self) -> &Declared {
        self.0.indexer()
    }

    /// The presets in a file, or with none, in the plugin itself.
    pub fn describe(&mut self, file: Option<&Path>) -> Result<Vec<Described>> {
        let (path, mut receiver) = (file.map(c_path).transpose()?, Receiver::default());
        self.0.get_metadata(location(&path), &mut receiver);
        ensure!(receiver.errors.is_empty(), receiver.errors.join("\n"));
        Ok(receiver.presets)
    }
}

impl Clap {
    pub fn index(&self) -> Result<Index> {
        let entry = self.instance.entry();
        let factory: PresetDiscoveryFactory = entry.get_factory().context("no preset discovery")?;
        let id = (factory.provider_descriptors().find_map(|each| each.id()))
            .context("no preset provider")?;
        let provider = Provider::instantiate(Declared::default(), entry, id, &host_info()?)?;
        Ok(Index(provider))
    }

    /// Loads a file, or with none, the plugin's own preset of this key. An error is the plugin's
    /// message.
    pub fn load_preset(&mut self, file: Option<&Path>, key: Option<&str>) -> Result<()> {
        let loader: PluginPresetLoad = extension(&self.instance)?;
        let (path, key) = (
            file.map(c_path).transpose()?,
            key.map(CString::new).transpose()?,
        );
        let handle = self.instance.plugin_handle();
        (loader.load_from_location(&handle, location(&path), key.as_deref())).map_err(|_| {
            let message = lock(&self.log).preset_error.take();
            anyhow!(message.unwrap_or("the plugin gives no reason".into()))
        })
    }
}

fn c_path(path: &Path) -> Result<CString> {
    Ok(CString::new(path.as_os_str().as_encoded_bytes())?)
}

fn location(path: &Option<CString>) -> Location<'_> {
    (path.as_deref()).map_or(Location::Plugin, |path| Location::File { path })
}

pub(super) fn text(text: &CStr) -> String {
    text.to_string_lossy().into()
}

impl IndexerImpl for Declared {
    fn declare_filetype(&mut self, file_type: FileType) -> Result<(), HostError> {
        self.extensions.extend(file_type.file_extension.map(text));
        Ok(())
    }

    fn declare_location(&mut self, info: LocationInfo) -> Result<(), HostError> {
        let path = info.location.file_path().map(|path| text(path).into());
        self.locations.push((info.flags, path));
        Ok(())
    }

    fn declare_soundpack(&mut self, _soundpack: Soundpack) -> Result<(), HostError> {
        Err(HostError::Message("this host has no use for sound packs"))
    }
}

#[derive(Default)]
struct Receiver {
    presets: Vec<Described>,
    errors: Vec<String>,
}

impl Receiver {
    fn note(&mut self, note: impl FnOnce(&mut Described)) {
        match self.presets.last_mut() {
            Some(preset) => note(preset),
            None => self.errors.push("metadata came before its preset".into()),
        }
    }
}

impl MetadataReceiverImpl for Receiver {
    fn on_error(&mut self, _code: i32, message: Option<&CStr>) {
        self.errors.push(text(message.unwrap_or_default()));
    }

    fn begin_preset(&mut self, name: Option<&CStr>, key: Option<&CStr>) -> Result<(), HostError> {
        self.presets.push(Described {
            name: text(name.unwrap_or_default()),
            key: key.map(text),
            ..Described::default()
        });
        Ok(())
    }

    fn add_plugin_id(&mut self, UniversalPluginId { abi, id }: UniversalPluginId) {
        self.note(|preset| preset.plugins.push(format!("{}:{}", text(abi), text(id))));
    }

    fn add_feature(&mut self, feature: &CStr) {
        self.note(|preset| preset.features.push(text(feature)));
    }

    fn set_soundpack_id(&mut self, _id: &CStr) {}
    fn set_flags(&mut self, _flags: Flags) {}
    fn add_creator(&mut self, _creator: &CStr) {}
    fn set_description(&mut self, _description: &CStr) {}
    fn set_timestamps(&mut self, _created: Option<Timestamp>, _changed: Option<Timestamp>) {}
    fn add_extra_info(&mut self, _key: &CStr, _value: &CStr) {}
}

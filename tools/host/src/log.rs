//! What the plugin has told its host.

use crate::events::Edit;
use crate::format::Size;
use std::sync::{Arc, Mutex};

#[derive(Debug, Default)]
pub struct Log {
    /// What the editor has done to the parameters.
    pub edits: Vec<Edit>,
    /// How often the host was told to read the values again.
    pub rescans: usize,
    /// How often a CLAP host was told that a preset was loaded.
    pub presets_loaded: usize,
    /// Why the last one that failed was not.
    pub preset_error: Option<String>,
    /// Whether it was told that the project has changed, other than by a parameter.
    pub is_unsaved: bool,
    /// How often a CLAP host was told to read the tail again.
    pub tail_changes: usize,
    /// How often a CLAP host was asked for its main thread.
    pub wakes: usize,
    /// How often it was asked to play a sleeping plugin again.
    pub calls_to_play: usize,
    /// The size that the editor last asked for. It has been told that it is granted.
    pub resize: Option<Size>,
    /// Whether the host turns down such requests.
    pub refuses_resize: bool,
    /// Calls that came on a thread that the format forbids.
    pub strays: Vec<&'static str>,
    /// The timers and descriptors that a VST3 plugin has on the host's run loop.
    pub handlers: usize,
}

pub(crate) type SharedLog = Arc<Mutex<Log>>;

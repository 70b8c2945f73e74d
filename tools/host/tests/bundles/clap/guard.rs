//! The allocation guard that the storms rely on.

use super::rig::load_built;
use clack_extensions::params::PluginParams;
use clack_host::events::io::InputEventBuffer;
use clack_host::prelude::*;
use fadline_host::PARAMETERS;
use std::env;
use std::process::Command;
use xtask::bundle::Profile;

/// A list of no events which, when `process` reads it, has the plugin format a value. That makes the
/// plugin's own allocator run inside `process`.
struct Allocating<'a>(PluginParams, PluginMainThreadHandle<'a>);

impl InputEventBuffer for Allocating<'_> {
    fn len(&self) -> u32 {
        (self.0.value_to_text(
            &self.1,
            ClapId::new(PARAMETERS[0].host_id()),
            0.0,
            &mut [0; 64],
        ))
        .unwrap();
        0
    }

    fn get(&self, _index: u32) -> Option<&UnknownEvent> {
        None
    }
}

fn allocate_in_process(profile: Profile) {
    let mut plugin = load_built(profile);
    let instance = &mut plugin.clap().unwrap().instance;
    let configuration = PluginAudioConfiguration {
        sample_rate: 48_000.0,
        min_frames_count: 1,
        max_frames_count: 1,
    };
    let stopped = instance
        .activate(|_, _| Default::default(), configuration)
        .unwrap();
    let mut audio = stopped.start_processing().unwrap();
    let params = instance.plugin_shared_handle().get_extension().unwrap();
    let events = Allocating(params, instance.plugin_handle());
    let (inputs, mut outputs) = (InputAudioBuffers::empty(), OutputAudioBuffers::empty());
    let events = InputEvents::from_buffer(&events);
    (audio.process(
        &inputs,
        &mut outputs,
        &events,
        &mut OutputEvents::void(),
        None,
        None,
    ))
    .unwrap();
}

#[test]
#[ignore = "needs the release build: run `cargo xtask test --hosts`"]
fn the_guard_is_off_in_the_release() {
    allocate_in_process(Profile::Release);
}

/// The guard aborts, so the test starts itself again as a child that may die.
#[test]
fn the_guard_is_on_in_the_debug_bundle() {
    const CHILD: &str = "FADLINE_GUARD_CHILD";
    if env::var_os(CHILD).is_some() {
        return allocate_in_process(Profile::Guarded);
    }
    let folder = tempfile::tempdir().unwrap();
    let child = Command::new(env::current_exe().unwrap())
        .args(["the_guard_is_on", "--nocapture"])
        .env(CHILD, "1")
        // Any core dump goes here.
        .current_dir(&folder)
        .output()
        .unwrap();
    let messages = String::from_utf8_lossy(&child.stderr);
    assert!(
        !child.status.success() && messages.contains("memory allocation of"),
        "{messages}"
    );
}

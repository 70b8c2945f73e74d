//! The layer between a host and nice-plug, and the only `unsafe` code in the crate.
//!
//! The entry points are ours. Behind them stands nice-plug's own wrapper, which still answers all
//! that describes the plugin (its classes, buses, parameters and their text) and activates it. The
//! layer takes the calls that nice-plug 0.4 gets wrong:
//!
//! | calls | why they are not passed on |
//! |---|---|
//! | processing, values, state loads | Each change of a value posts a task to a worker thread, which races the editor and the instance's removal, and aborts the host. With these calls taken, the worker never gets a task. |
//! | the editor | Edits leave on the window's thread, and are lost on a sleeping track. An early scale is dropped, and each opening leaks. |
//! | the tail, starting | The tail is only known after a block, and CLAP's start empties the lines. |
//!
//! # Safety
//!
//! Every `unsafe` block rests on the contract that both formats put on a host: a pointer is null,
//! or valid for what its call says; and calls that concern the editor come from the UI thread. Null
//! is checked. A comment says so where a block needs more than that.
//!
//! Each function that a host calls does its work inside [`guard`], unless it only reads or sets an
//! atomic value.

mod buffers;
mod clap;
mod descriptions;
#[cfg(target_os = "linux")]
mod glibc;
mod library;
mod sizing;
mod view;
mod vst3;
pub mod window;

pub use descriptions::Descriptions;

use super::state;
use crate::effect::parameters::{ALL, COUNT};
use crate::effect::{Parameter, Transport};
use crate::instance::Instance;
use nice_plug::nice_error;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Gives `failure` if `work` panics, since a panic that reaches a host aborts it. nice-plug's panic
/// hook has logged the cause by then.
pub fn guard<T>(failure: T, work: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or(failure)
}

/// [`guard`] for the audio thread, where the debug bundle also aborts on an allocation.
fn guard_audio<T>(failure: T, work: impl FnOnce() -> T) -> T {
    #[cfg(feature = "allocation-guard")]
    let work = || assert_no_alloc::assert_no_alloc(work);
    guard(failure, work)
}

#[cfg(all(feature = "allocation-guard", not(test)))]
#[global_allocator]
static ALLOCATOR: assert_no_alloc::AllocDisabler = assert_no_alloc::AllocDisabler;

/// The numbers by which hosts know the parameters: nice-plug's hash of each id.
const HOST_IDS: [u32; COUNT] = {
    let (mut hashes, mut index) = ([0u32; COUNT], 0);
    while index < COUNT {
        let mut id = ALL[index].id.as_bytes();
        while let [byte, rest @ ..] = id {
            hashes[index] = hashes[index].wrapping_mul(31).wrapping_add(*byte as u32);
            id = rest;
        }
        hashes[index] &= u32::MAX >> 1;
        index += 1;
    }
    hashes
};

fn parameter(host_id: u32) -> Option<&'static Parameter> {
    Some(ALL[HOST_IDS.iter().position(|&known| known == host_id)?])
}

/// What a host says of the song. One that gives no beats is taken to have kept its tempo.
fn song(
    playing: bool,
    tempo_bpm: Option<f64>,
    beats: Option<f64>,
    seconds: Option<f64>,
) -> Transport {
    let beats = beats.or_else(|| Some(seconds? / 60.0 * tempo_bpm?));
    Transport {
        tempo_bpm,
        playing_at_beats: beats.filter(|_| playing),
        note: None,
    }
}

/// Returns whether the state was taken. If not, the log and the editor say why.
fn load_state(instance: &Instance, json: &[u8]) -> bool {
    (state::load(&instance.values, json))
        .inspect_err(|refusal| {
            let message = format!("Fadline cannot load this state: {refusal}.");
            nice_error!("{message}");
            instance.values.set_remark(Some(message));
        })
        .is_ok()
}

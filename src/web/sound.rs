//! The instance behind plain exports, which `web/page/effect.js` calls. A worklet lacks what
//! generated bindings need.

use super::message::{self, Controls};
use crate::bridge::feed::Watch;
use crate::effect::Transport;
use crate::instance::Instance;
use crate::instance::keyboard::Gesture;
use std::cell::RefCell;

const MOST_FRAMES: usize = 4096;

struct Sound {
    instance: Instance,
    /// The script writes these, and reads them back.
    block: [[f32; MOST_FRAMES]; 2],
    mailbox: [u8; message::MOST_BYTES],
    loads: Option<u32>,
    transport: Transport,
    /// There is none in an instance that only renders a file.
    watch: Option<Watch>,
}

thread_local! {
    static SOUND: RefCell<Sound> = RefCell::new(Sound {
        instance: Instance::default(),
        block: [[0.0; _]; _],
        mailbox: [0; _],
        loads: None,
        transport: Transport::default(),
        watch: None,
    });
}

/// Makes a stereo effect, and returns whether it could. Nothing after this allocates.
#[unsafe(no_mangle)]
extern "C" fn start(sample_rate_hz: f64) -> bool {
    SOUND.with_borrow(|sound| sound.instance.activate(sample_rate_hz, [2, 2]).is_ok())
}

#[unsafe(no_mangle)]
extern "C" fn block_frames() -> usize {
    MOST_FRAMES
}

/// The left channel, and then the right.
#[unsafe(no_mangle)]
extern "C" fn block() -> *mut f32 {
    SOUND.with_borrow_mut(|sound| sound.block.as_mut_ptr().cast())
}

#[unsafe(no_mangle)]
extern "C" fn mailbox_bytes() -> usize {
    message::MOST_BYTES
}

#[unsafe(no_mangle)]
extern "C" fn mailbox() -> *mut u8 {
    SOUND.with_borrow_mut(|sound| sound.mailbox.as_mut_ptr())
}

/// Takes the controls in the mailbox.
#[unsafe(no_mangle)]
extern "C" fn control() {
    SOUND.with_borrow_mut(|sound| {
        if let Ok(controls) = postcard::from_bytes::<Controls>(&sound.mailbox) {
            let is_load = sound.loads.replace(controls.loads) != Some(controls.loads);
            controls.apply(&sound.instance.values, is_load);
            sound.transport.tempo_bpm = Some(controls.tempo_bpm);
        }
    });
}

#[unsafe(no_mangle)]
extern "C" fn midi(status: u8, first: u8, second: u8) {
    if let Some(gesture) = Gesture::of_midi([status, first, second]) {
        SOUND.with_borrow(|sound| sound.instance.with_player(|player| player.take(gesture)));
    }
}

/// Plays so many frames of the block in place.
#[unsafe(no_mangle)]
extern "C" fn play(frames: usize) {
    SOUND.with_borrow_mut(|sound| {
        let mut channels = (sound.block.each_mut()).map(|it| &mut it[..frames.min(MOST_FRAMES)]);
        sound.instance.with_player(|player| {
            player.follow(sound.transport);
            player.play(&mut channels);
        });
    });
}

/// Puts what the editor has to show in the mailbox, and returns its length.
#[unsafe(no_mangle)]
extern "C" fn report() -> usize {
    SOUND.with_borrow_mut(|sound| {
        let watch = (sound.watch).get_or_insert_with(|| sound.instance.display.watch());
        message::write_report(watch, &sound.instance.values, &mut sound.mailbox).unwrap_or(0)
    })
}

#[unsafe(no_mangle)]
extern "C" fn tail_frames() -> f64 {
    SOUND.with_borrow(|sound| sound.instance.tail_frames().into())
}

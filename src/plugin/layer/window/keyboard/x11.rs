//! Shares the keyboard with a host on X11.
//!
//! baseview drops the keys that the editor does not use. So the window holds the focus only while
//! it needs keys, and sends the host a copy of its strokes meanwhile. At other times it asks for no
//! keys at all, or it would get them whenever the mouse lay over it.

use crate::editor::keys::{Need, Stroke};
use crate::plugin::layer::window::connection::{self, Outcome};
use nice_plug_egui::baseview::{PlatformHandle, WindowContext};
use x11rb::CURRENT_TIME;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    self, ConnectionExt as _, EventMask, InputFocus, KeyButMask, Window,
};
use x11rb::xcb_ffi::XCBConnection;

pub struct Keyboard {
    handles: PlatformHandle,
    /// The window that had the focus before this one took it.
    lender: Option<Window>,
}

impl Keyboard {
    pub fn new(window: &WindowContext) -> Self {
        Self {
            handles: window.platform_handle(),
            lender: None,
        }
    }

    /// Takes the focus if keys are needed and the user `asks`, and gives it back if none are.
    pub fn share(&mut self, need: Need, asks: bool) {
        on_connection(&self.handles, |x, own| {
            let focus = x.get_input_focus()?.reply()?.focus;
            let wanted = match need {
                Need::Nothing => self.lender.take().filter(|_| focus == own),
                _ if asks && focus != own => Some(own).inspect(|_| self.lender = Some(focus)),
                _ => None,
            };
            // The keys are asked for first, so that none falls between the two.
            if wanted == Some(own) {
                listen(x, own, true)?;
            }
            if let Some(window) = wanted {
                // It fails if that window has just been hidden, which is as it should be.
                (x.set_input_focus(InputFocus::PARENT, window, CURRENT_TIME)?).ignore_error();
            }
            listen(x, own, x.get_input_focus()?.reply()?.focus == own)
        });
    }

    /// At any click egui-baseview takes the focus if it lacks it, and panics if the host has hidden
    /// the window meanwhile. So it is told that it has the focus whenever it believes otherwise.
    pub fn feign_focus(&self) {
        on_connection(&self.handles, |x, own| {
            let event = xproto::FocusInEvent {
                response_type: xproto::FOCUS_IN_EVENT,
                event: own,
                ..Default::default()
            };
            Ok(x.send_event(false, own, EventMask::NO_EVENT, event)?
                .check()?)
        });
    }

    pub fn pass_on(&self, stroke: Stroke) {
        on_connection(&self.handles, |x, own| {
            let (first, last) = (x.setup().min_keycode, x.setup().max_keycode);
            let map = x.get_keyboard_mapping(first, last - first + 1)?.reply()?;
            // The symbols of the space bar and the letters are their ASCII codes.
            let symbol = u32::from(stroke.key.to_ascii_lowercase());
            let mut keys = map
                .keysyms
                .chunks(usize::from(map.keysyms_per_keycode).max(1));
            let place = keys.position(|symbols| symbols.contains(&symbol));
            let held = [
                (stroke.modifiers.shift, KeyButMask::SHIFT),
                (stroke.modifiers.ctrl, KeyButMask::CONTROL),
                (stroke.modifiers.alt, KeyButMask::MOD1),
            ];
            let held = held.into_iter().filter(|(is_held, _)| *is_held);
            let (response_type, mask) = match stroke.pressed {
                true => (xproto::KEY_PRESS_EVENT, EventMask::KEY_PRESS),
                false => (xproto::KEY_RELEASE_EVENT, EventMask::KEY_RELEASE),
            };
            let tree = x.query_tree(own)?.reply()?;
            let event = xproto::KeyPressEvent {
                response_type,
                detail: first + place.ok_or("no key has that symbol")? as u8,
                state: held.fold(KeyButMask::default(), |all, (_, bit)| all | bit),
                root: tree.root,
                event: tree.parent,
                same_screen: true,
                ..Default::default()
            };
            // X hands it up to the first of the host's windows that takes keys.
            Ok(x.send_event(true, tree.parent, mask, event)?.check()?)
        });
    }
}

fn on_connection(handles: &PlatformHandle, work: impl FnOnce(&XCBConnection, Window) -> Outcome) {
    connection::with(handles, "share the keyboard with the host", work);
}

/// With the focus the window takes keys, and is not told of losing it: see [`Keyboard::feign_focus`].
/// Without, it only waits to hear that a host has given it the focus.
fn listen(x: &XCBConnection, own: Window, has_focus: bool) -> Outcome {
    let keys = EventMask::KEY_PRESS | EventMask::KEY_RELEASE;
    let present = x.get_window_attributes(own)?.reply()?.your_event_mask;
    let wanted = if has_focus {
        keys
    } else {
        EventMask::FOCUS_CHANGE
    };
    let events = present.remove(keys | EventMask::FOCUS_CHANGE) | wanted;
    let change = xproto::ChangeWindowAttributesAux::new().event_mask(events);
    Ok(x.change_window_attributes(own, &change)?.check()?)
}

//! Makes one press and one release of each touch.
//!
//! eframe passes a touch on twice, as a pointer's event and as a touch's. A tap would be a
//! double-click, which resets a knob. Nor does it tell when the browser takes a finger over to scroll,
//! so that would end in a click on whatever the finger began on.

use egui::{Event, Modifiers, PointerButton, Pos2, pos2};

#[derive(Default)]
pub struct Pointer {
    /// Where it is while it is pressed.
    held_at: Option<Pos2>,
    is_cancelled: bool,
}

impl Pointer {
    pub fn cancel(&mut self) {
        self.is_cancelled = true;
    }

    pub fn mend(&mut self, events: &mut Vec<Event>, is_dragging: bool) {
        if std::mem::take(&mut self.is_cancelled)
            && let Some(held_at) = self.held_at
        {
            // A knob stays as it is, and a button is let go of elsewhere.
            let pos = if is_dragging {
                held_at
            } else {
                pos2(-99.0, -99.0)
            };
            let release = Event::PointerButton {
                pos,
                button: PointerButton::Primary,
                pressed: false,
                modifiers: Modifiers::NONE,
            };
            events.retain(|event| !matches!(event, Event::PointerButton { .. }));
            events.extend([Event::PointerMoved(pos), release, Event::PointerGone]);
        }
        events.retain(|event| match *event {
            Event::PointerButton {
                pos,
                button: PointerButton::Primary,
                pressed,
                ..
            } => std::mem::replace(&mut self.held_at, pressed.then_some(pos)).is_some() != pressed,
            Event::PointerMoved(pos) => {
                self.held_at = self.held_at.and(Some(pos));
                true
            }
            _ => true,
        });
    }
}

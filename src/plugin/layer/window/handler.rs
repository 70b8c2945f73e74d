//! What a window runs: on X11 on a thread of its own, and elsewhere on the host's UI thread.
//!
//! There a host may handle messages inside any call that it is given, and so come back in here to
//! draw, to resize, or to close the window. So the host is called only from a timer, and nothing is
//! borrowed or locked meanwhile.

use super::contents::Contents;
use super::input::{Input, KeyEvent};
use super::keyboard::Keyboard;
use super::reader::Reader;
use super::{Link, native, screen};
use crate::bridge::{Values, feed::Receiver, lock};
use crate::editor::keys::{self, Need};
use crate::plugin::layer::sizing::Units;
use crate::plugin::layer::{guard, view::Frame};
use baseview::{
    Event, EventStatus, HandlerError, TimerHandle, WindowContext, WindowEvent, WindowHandler,
    WindowSize,
};
use std::cell::{Cell, RefCell};
use std::error::Error;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(15);

pub struct Handler {
    /// There are none after a panic. The window then stays blank, and the sound goes on.
    contents: RefCell<Option<Contents>>,
    input: RefCell<Input>,
    keyboard: Keyboard,
    reader: Reader,
    window: WindowContext,
    values: Arc<Values>,
    link: Arc<Link>,
    /// A window that stands alone has none.
    host: Option<Weak<dyn Frame>>,
    next_frame: Cell<Option<Instant>>,
    has_focus_moved: Cell<bool>,
    /// Whether the keyboard has come to the editor with no click.
    is_invited: Cell<bool>,
    is_calling_host: Cell<bool>,
    _timer: TimerHandle,
}

impl Handler {
    pub fn new(
        window: WindowContext,
        values: Arc<Values>,
        display: &Receiver,
        link: Arc<Link>,
        host: Option<Weak<dyn Frame>>,
    ) -> Result<Self, Box<dyn Error>> {
        #[cfg(target_os = "linux")]
        super::x11::listen_for_frames(&window)?;
        values.repaint.request();
        Ok(Self {
            // The editor starts a thread. If that began before the window's, glibc would give it
            // the last window's heap, and each opening would fill another.
            contents: Some(Contents::new(&window, values.clone(), display.watch())?).into(),
            input: RefCell::default(),
            keyboard: Keyboard::new(&window, host.is_some())?,
            reader: Reader::new(&window, values.repaint.clone()),
            _timer: window.create_timer(TICK)?,
            window,
            values,
            link,
            host,
            next_frame: None.into(),
            has_focus_moved: false.into(),
            is_invited: false.into(),
            is_calling_host: false.into(),
        })
    }

    fn need(&self) -> Need {
        *lock(&self.link.need)
    }

    fn pixels_per_point(&self) -> f32 {
        match Units::NATIVE {
            Units::Pixels => lock(&self.link.sizing).scale() as f32,
            Units::Points => self.window.scale_factor() as f32,
        }
    }

    fn follow_screen(&self) {
        if let Some(scale) = screen::present_scale(&self.window) {
            lock(&self.link.sizing).set_system_scale(scale);
        }
    }

    fn take_key(&self, event: KeyEvent) {
        // Tab is the host's, unless there is none or its user cannot see to click.
        if event.key == Some(egui::Key::Tab)
            && event.pressed
            && (self.host.is_none() || self.reader.is_listening())
        {
            self.is_invited.set(true);
        }
        // The clipboard may handle messages while it is read, so that comes first.
        let pasted = event.is_paste().then(super::clipboard::read);
        (self.input.borrow_mut()).key(event, pasted.and_then(Result::ok));
        self.window.request_redraw();
    }

    /// Takes the keys that do not come through baseview.
    fn collect_keys(&self) {
        let offered = std::mem::take(&mut *lock(&self.link.offered));
        (self.keyboard.read().into_iter().chain(offered)).for_each(|event| self.take_key(event));
    }

    fn draw_frame(&self) -> Result<(), baseview::Error> {
        self.collect_keys();
        lock(&self.link.sizing).show();
        let (events, wants) = {
            let Ok(mut contents) = self.contents.try_borrow_mut() else {
                self.values.repaint.request();
                return Ok(());
            };
            let Some(contents) = contents.as_mut() else {
                return Ok(());
            };
            let mut events = self.input.borrow_mut().take(&contents.ctx);
            events.extend(self.reader.begin_frame(&contents.ctx));
            if self.is_invited.take() {
                contents.app.invite();
            }
            let wants = contents.draw(&self.window, events.clone(), self.pixels_per_point())?;
            (events, wants)
        };
        if let Some(size) = wants.size {
            lock(&self.link.sizing).choose(size);
        }
        (self.next_frame).set(Instant::now().checked_add(wants.next_frame));
        if wants.next_frame.is_zero() {
            self.window.request_redraw();
        }
        self.share_keys(&events, wants.keys);
        if let Some(tree) = wants.tree {
            self.reader.tell(tree);
        }
        Ok(())
    }

    fn share_keys(&self, events: &[egui::Event], need: Need) {
        let before = std::mem::replace(&mut *lock(&self.link.need), need);
        let mut strokes = keys::hosts_strokes(events, before);
        if self.host.is_some() {
            strokes.for_each(|stroke| self.keyboard.pass_on(stroke));
            let is_press =
                |event: &_| matches!(event, egui::Event::PointerButton { pressed: true, .. });
            if need != before || events.iter().any(is_press) {
                self.keyboard.share(need, true);
            }
        } else if let Some(switch) = self.values.phrase.get()
            && strokes.any(|stroke| stroke.key == ' ' && !stroke.pressed)
        {
            // The app has no host to take the space bar, which starts and stops its sound too.
            switch.fetch_not(Relaxed);
        }
    }

    fn tick(&self) {
        self.follow_screen();
        self.collect_keys();
        // X11's hosts keep the focus on their own frame, and a reader cannot get past that.
        #[cfg(target_os = "linux")]
        if self.reader.is_listening() && self.keyboard.has_frame_gained_focus() {
            self.keyboard.share(self.need(), true);
            self.is_invited.set(true);
            self.values.repaint.request();
        }
        let is_due = (self.next_frame.get()).is_some_and(|due| due <= Instant::now());
        if self.values.repaint.take() || is_due {
            self.next_frame.set(None);
            self.window.request_redraw();
        }
        if self.link.must_close.load(Relaxed) {
            self.window.request_close();
        }
        if !self.is_calling_host.replace(true) {
            guard((), || self.tell_host());
            self.is_calling_host.set(false);
        }
    }

    fn tell_host(&self) {
        let Some(host) = &self.host else {
            return (self.link).ask_for_room(|size| self.window.resize(native(size)).is_ok());
        };
        let Some(host) = host.upgrade() else { return };
        if self.has_focus_moved.take() {
            self.keyboard.share(self.need(), false);
        }
        host.tell_of_edits(&self.values);
        if lock(&self.link.sizing).has_request() {
            host.wake();
        }
    }

    /// Does `work`. After a panic it ends any gesture that is under way, and gives the keyboard back.
    fn guarded<T>(&self, failure: T, work: impl FnOnce() -> T) -> T {
        guard(None, || Some(work())).unwrap_or_else(|| {
            guard((), || self.give_up());
            failure
        })
    }

    fn give_up(&self) {
        drop(self.contents.take());
        *lock(&self.link.need) = Need::Nothing;
        self.keyboard.share(Need::Nothing, false);
    }
}

impl WindowHandler for Handler {
    fn draw(&self) -> Result<(), HandlerError> {
        Ok(self.guarded(Ok(()), || self.draw_frame())?)
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        self.guarded((), || {
            // A window that stands alone is its own frame.
            if self.host.is_none() {
                self.follow_screen();
                let size = size.to_native_size();
                lock(&self.link.sizing).take([size.width, size.height]);
            }
            self.values.repaint.request();
        });
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        let is_taken = self.guarded(false, || match &event {
            Event::Mouse(event) => {
                (self.input.borrow_mut()).mouse(event, self.pixels_per_point());
                self.window.request_redraw();
                true
            }
            Event::Keyboard(event) => {
                let event = KeyEvent::from(event);
                let is_taken = self.need().takes(event.key, &event.text);
                self.take_key(event);
                is_taken
            }
            Event::Window(event @ (WindowEvent::Focused | WindowEvent::Unfocused)) => {
                let is_focused = matches!(event, WindowEvent::Focused);
                self.has_focus_moved.set(true);
                self.reader.set_focused(is_focused);
                if is_focused && self.reader.is_listening() {
                    self.is_invited.set(true);
                    self.window.request_redraw();
                }
                true
            }
            _ => false,
        });
        match is_taken {
            true => EventStatus::Captured,
            false => EventStatus::Ignored,
        }
    }

    fn on_timer(&self, _timer: &TimerHandle) {
        self.guarded((), || self.tick());
    }
}

impl Drop for Handler {
    fn drop(&mut self) {
        guard((), || self.give_up());
    }
}

//! Presets in the editor: the [`bar`] in the header, the [`browser`] that it opens, and the
//! [`dialog`] that asks before any file changes. All of them go through the [`shelf`].

mod bar;
mod browser;
mod clipboard;
mod dialog;
mod listing;
mod naming;
mod shelf;

use super::keys::Need;
use super::widgets::Surface;
use super::{layout, theme};
use crate::bridge::Values;
use crate::presets::{Folder, Home, Reply, Request};
use browser::Browser;
use dialog::Dialog;
use shelf::Shelf;

pub use clipboard::ReadClipboard;

/// What a click in the bar or the browser asks for, beyond loading a preset.
#[derive(Clone, Copy)]
enum Action {
    Browse,
    Close,
    Save,
    SaveAs,
    Rename,
    Delete,
    Star,
    ShowFolder,
    Copy,
    Paste,
}

pub struct Presets {
    shelf: Shelf,
    /// It keeps its group and its search while it is closed.
    browser: Browser,
    is_browsing: bool,
    /// It hides the browser for as long as it is open.
    dialog: Option<Dialog>,
    read_clipboard: ReadClipboard,
    /// What the clipboard held, or why that is not known, until it has been loaded.
    pub pasted: Option<Result<String, String>>,
    /// Whether either was open as the frame began, and what the bar has asked for since.
    was_open: bool,
    asked: Option<Action>,
}

impl Presets {
    pub fn new(values: &Values, folder: Folder, read_clipboard: ReadClipboard) -> Self {
        Self {
            shelf: Shelf::new(values, folder),
            browser: Browser::default(),
            is_browsing: false,
            dialog: None,
            read_clipboard,
            pasted: None,
            was_open: false,
            asked: None,
        }
    }

    /// The keys that the browser or a dialog needs, if one is open.
    pub fn keys_needed(&self) -> Option<Need> {
        match &self.dialog {
            Some(dialog) => Some(dialog.keys_needed()),
            None => self.is_browsing.then(|| self.browser.keys_needed()),
        }
    }

    /// The part in the header, which comes first in a frame.
    pub fn show_bar(&mut self, surface: &mut Surface) {
        self.was_open = self.keys_needed().is_some();
        while let Some(reply) = self.shelf.next_outcome(surface) {
            self.report(surface, reply);
        }
        self.asked = bar::show(surface, &mut self.shelf);
    }

    /// Whatever lies over the controls.
    pub fn show(&mut self, surface: &mut Surface) {
        let mut action = self.asked.take();
        if self.keys_needed().is_some() {
            (surface.canvas).fill(layout::BODY, 0.0, theme::WINDOW.gamma_multiply(0.55));
        }
        if let Some(dialog) = &mut self.dialog {
            if !dialog.show(surface, &self.shelf) {
                self.dialog = None;
                surface.ui.request_repaint();
            }
        } else if self.is_browsing {
            action = self.browser.show(surface, &mut self.shelf);
        }
        if let Some(action) = action {
            self.act(surface, action);
            surface.ui.request_repaint();
        }
        if let Some(pasted) = self.pasted.take() {
            clipboard::paste(surface, pasted);
        }
        // The host gets its keys back in this very frame.
        if self.was_open && self.keys_needed().is_none() {
            surface.ui.memory_mut(|memory| memory.stop_text_input());
        }
    }

    fn act(&mut self, surface: &mut Surface, action: Action) {
        let own = self.shelf.selected().cloned();
        match action {
            Action::Browse => {
                self.shelf.library.refresh();
                self.browser.reveal_selected();
                self.is_browsing = true;
            }
            Action::Close => self.is_browsing = false,
            Action::Save => self.dialog = Some(Dialog::save(&self.shelf, surface.edits)),
            Action::SaveAs => self.dialog = Some(Dialog::save_as(&self.shelf)),
            Action::Rename => self.dialog = own.map(Dialog::rename),
            Action::Delete => self.dialog = own.map(Dialog::delete),
            Action::Star => own
                .into_iter()
                .for_each(|entry| self.shelf.toggle_star(entry)),
            Action::ShowFolder => self.shelf.library.ask(Request::Show),
            Action::Copy => clipboard::copy(surface),
            Action::Paste => self.pasted = (self.read_clipboard)(),
        }
    }

    fn report(&mut self, surface: &mut Surface, reply: Reply) {
        let news = match (reply, &mut self.dialog) {
            (Reply::Failed(request, error), Some(dialog))
                if dialog.is_waiting()
                    && !matches!(
                        request,
                        Request::Read(..) | Request::Star(..) | Request::Show
                    ) =>
            {
                return dialog.fail(request, &error);
            }
            (Reply::Failed(_, error), _) => return surface.warn(error.to_string()),
            (Reply::Read(..) | Reply::Starred, _) => return,
            (Reply::Shown(folder), _) => {
                return surface.announce(format!("Your presets are in {}", folder.display()));
            }
            (Reply::Saved(entry, _), _) => {
                // The search or the group might hide it.
                self.browser = Browser::default();
                format!("Saved “{}”.", entry.name)
            }
            (Reply::Renamed { from, to }, _) if from.home() == Home::Trash => {
                self.browser = Browser::default();
                format!("Restored “{}”.", to.name)
            }
            (Reply::Renamed { from, to }, _) => format!("“{}” is now “{}”.", from.name, to.name),
            (Reply::Deleted(entry), _) => format!("“{}” is now in the Trash.", entry.name),
        };
        surface.announce(news);
        self.dialog.take_if(|dialog| dialog.is_waiting());
        self.browser.reveal_selected();
    }

    /// Waits until the disk has done all that was asked of it.
    #[cfg(all(test, feature = "editor-tests"))]
    pub fn settle(&self) {
        self.shelf.library.settle();
    }
}

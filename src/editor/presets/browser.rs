//! The browser: a search, the groups, the presets, and what can be done with them.

use super::listing::{Listing, fate, group_name};
use super::shelf::Shelf;
use super::{Action, clipboard};
use crate::editor::keys::{self, Need};
use crate::editor::layout::{BROWSER, column, rect};
use crate::editor::theme::{self, Type};
use crate::editor::widgets::Surface;
use crate::editor::widgets::buttons::Button;
use crate::editor::widgets::field::Field;
use crate::editor::widgets::list::{Click, List, Row, neighbour};
use crate::presets::disk::HAS_FILE_MANAGER;
use crate::presets::{Entry, Home};
use egui::{Align2, Event, Key, Rect, vec2};

const LEFT: f32 = BROWSER.min.x + 12.0;
const WIDTH: f32 = BROWSER.max.x - 12.0 - LEFT;
const SEARCH: Rect = rect(LEFT, BROWSER.min.y + 12.0, WIDTH, 30.0);
const GROUPS: Rect = rect(LEFT, BROWSER.min.y + 52.0, 180.0, 456.0);
const NAMES: Rect = rect(LEFT + 188.0, GROUPS.min.y, WIDTH - 188.0, 456.0);
const BUTTONS: Rect = rect(LEFT - 3.0, BROWSER.max.y - 42.0, WIDTH + 6.0, 30.0);
const HINT: &str = "Up and down play the presets, and left and right change the group. Enter or a double-click closes the browser.";

#[derive(Default)]
pub struct Browser {
    search: String,
    listing: Listing,
    groups: List,
    names: List,
    must_reveal: bool,
}

impl Browser {
    /// Has the next frame scroll to the selected preset.
    pub fn reveal_selected(&mut self) {
        self.must_reveal = true;
    }

    /// The space bar stays with the host until a search has begun.
    pub fn keys_needed(&self) -> Need {
        if self.search.is_empty() {
            Need::List
        } else {
            Need::Text
        }
    }

    pub fn show(&mut self, surface: &mut Surface, shelf: &mut Shelf) -> Option<Action> {
        self.listing
            .follow(&shelf.entries, shelf.library.favourites());
        let mut action = None;
        let dismissed = surface.overlay("Preset browser", BROWSER, |surface| {
            let keys = keys::take(surface.ui, &self.own_keys(surface));
            self.search_field(surface);
            for key in keys {
                action = action.or(self.follow_key(surface, shelf, key));
            }
            if std::mem::take(&mut self.must_reveal) {
                self.names
                    .reveal(self.listing.row_of(shelf.selected()).unwrap_or(0));
                self.groups.reveal(self.listing.group);
            }
            self.group_list(surface);
            action = action
                .or(self.name_list(surface, shelf))
                .or(buttons(surface, shelf));
            surface.hint.get_or_insert((HINT.into(), theme::DIM));
        });
        action.or(dismissed.then_some(Action::Close))
    }

    fn own_keys(&self, surface: &Surface) -> Vec<Key> {
        let mut keys = vec![Key::ArrowUp, Key::ArrowDown, Key::Escape];
        keys.extend((!surface.is_on_button()).then_some(Key::Enter));
        if self.search.is_empty() {
            keys.extend([Key::ArrowLeft, Key::ArrowRight]);
        }
        keys
    }

    fn follow_key(&mut self, surface: &mut Surface, shelf: &mut Shelf, key: Key) -> Option<Action> {
        let (row, count) = (
            self.listing.row_of(shelf.selected()),
            self.listing.rows.len(),
        );
        let next = match key {
            Key::ArrowLeft | Key::ArrowRight => {
                let count = self.listing.groups.len();
                self.show_group(neighbour(
                    Some(self.listing.group),
                    count,
                    key == Key::ArrowRight,
                ));
                surface.announce(format!("{}.", self.listing.groups[self.listing.group].name));
                None
            }
            Key::ArrowUp | Key::ArrowDown if count > 0 => {
                Some(neighbour(row, count, key == Key::ArrowDown))
            }
            Key::Enter if count > 0 && row.is_none() && !self.search.is_empty() => Some(0),
            _ => None,
        };
        if let Some(entry) = next.map(|row| self.listing.entry(row).clone()) {
            // A screen reader stays in the search, so this is how it learns of the preset.
            surface.announce(format!(
                "{}. {}",
                entry.name,
                entry.description().unwrap_or_default()
            ));
            shelf.choose(entry, surface);
        }
        self.reveal_selected();
        surface.ui.request_repaint();
        matches!(key, Key::Enter | Key::Escape).then_some(Action::Close)
    }

    fn show_group(&mut self, group: usize) {
        self.search.clear();
        self.listing.show_group(group);
        self.reveal_selected();
    }

    fn search_field(&mut self, surface: &mut Surface) {
        // Ctrl-V comes as text. A preset that is pasted so is loaded, and not searched for.
        let mut pasted = None;
        let mut is_blank = self.search.is_empty();
        surface.ui.input_mut(|input| {
            input.events.retain(|event| match event {
                Event::Text(text) | Event::Paste(text) if text.contains('{') && text.len() > 1 => {
                    pasted = Some(text.clone());
                    false
                }
                Event::Text(text) => {
                    is_blank &= text == " ";
                    !is_blank
                }
                _ => true,
            });
        });
        if let Some(text) = pasted {
            clipboard::load(surface, &text);
        }

        let field = Field::line("Search", theme::HOVERED);
        let is_text = |event: &Event| matches!(event, Event::Text(_));
        if surface.is_on_button() && surface.ui.input(|input| input.events.iter().any(is_text)) {
            field.focus(surface.ui, &self.search, false);
        }
        // A keyboard on the screen would cover the list, so there the field waits for a tap.
        let hold_focus = |ui: &egui::Ui, search: &str, select: bool| {
            if !ui.input(|input| input.has_touch_screen()) {
                field.hold_focus(ui, search, select);
            }
        };
        hold_focus(surface.ui, &self.search, true);
        let response = field.show(surface, SEARCH, &mut self.search);
        surface.hint(&response, HINT);
        if response.changed() {
            self.listing.search(&self.search);
            self.reveal_selected();
        }
        hold_focus(surface.ui, &self.search, false);
        field.prompt(surface, SEARCH, &self.search, "Type to search");
    }

    fn group_list(&mut self, surface: &mut Surface) {
        let (groups, shown) = (&self.listing.groups, self.listing.group);
        let row = |index: usize| Row {
            label: format!("Group {}", groups[index].name),
            text: &groups[index].name,
            note: groups[index].places.len().to_string(),
            selected: index == shown,
            ruled: index > 0 && groups[index].home != groups[index - 1].home,
            ..Row::default()
        };
        if let Some((group, _)) = self
            .groups
            .show(surface, GROUPS, "Groups", groups.len(), row)
        {
            self.show_group(group);
            surface.ui.request_repaint();
        }
    }

    fn name_list(&mut self, surface: &mut Surface, shelf: &mut Shelf) -> Option<Action> {
        let listing = &self.listing;
        let is_gathered = listing.groups[listing.group].home.is_none();
        let row = |index: usize| {
            let entry = listing.entry(index);
            Row {
                label: entry.name.clone(),
                text: &entry.name,
                note: match (fate(entry), is_gathered) {
                    (Some(fate), _) => fate,
                    (None, true) => group_name(entry).into(),
                    (None, _) => String::new(),
                },
                about: entry.description(),
                star: (entry.home() != Home::Trash).then(|| listing.favourites.has(entry)),
                flaw: entry.flaw.as_deref(),
                selected: Some(entry) == shelf.selected(),
                ruled: is_gathered && index > 0 && listing.entry(index - 1).group != entry.group,
            }
        };
        let clicked = self
            .names
            .show(surface, NAMES, "Presets", listing.rows.len(), row);
        if listing.rows.is_empty() {
            let text = "No preset has all of those words.";
            (surface.canvas).fitted(NAMES, Align2::CENTER_CENTER, text, Type::BODY, theme::DIM);
        }
        let (index, click) = clicked?;
        if click == Click::Star {
            shelf.toggle_star(listing.entry(index).clone());
            return None;
        }
        let closes = click == Click::Twice && Some(listing.entry(index)) == shelf.selected();
        shelf.choose(listing.entry(index).clone(), surface);
        closes.then_some(Action::Close)
    }
}

#[rustfmt::skip]
fn buttons(surface: &mut Surface, shelf: &Shelf) -> Option<Action> {
    let home = shelf.selected().map(Entry::home);
    let is_own = home == Some(Home::User);
    let rename = match home {
        Some(Home::Trash) => (Action::Rename, "Restore…", true, "Brings the selected preset back from the Trash."),
        _ => (Action::Rename, "Rename…", is_own, "Gives the selected preset another name or group."),
    };
    let can_star = home.is_some_and(|home| home != Home::Trash);
    let is_starred = shelf.selected().is_some_and(|it| shelf.library.favourites().has(it));
    let mut all = vec![
        (Action::SaveAs, "Save as…", true, "Saves these settings under a new name."),
        rename,
        (Action::Delete, "Delete…", is_own, "Moves the selected preset to the Trash, after asking."),
        (Action::Star, "Favourite", can_star, "Gives the selected preset a star, or takes that away."),
        (Action::ShowFolder, "Open folder", true, "Shows the files of your presets, to back them up, share them or add more."),
        (Action::Copy, "Copy", true, "Copies these settings as text, for another track or a message."),
        (Action::Paste, "Paste", true, "Loads a preset that has been copied as text."),
        (Action::Close, "Close", true, "Closes the browser, and keeps what is playing."),
    ];
    all.retain(|(action, ..)| HAS_FILE_MANAGER || !matches!(action, Action::ShowFolder));
    let mut clicked = None;
    for (index, &(action, name, enabled, hint)) in all.iter().enumerate() {
        let hint = match home {
            _ if enabled => hint,
            Some(Home::Trash) => "It is in the Trash already, and stays there until you restore it.",
            None => "No preset is selected.",
            _ => "Only presets of your own can be renamed or deleted.",
        };
        let rect = column(BUTTONS, index, all.len()).shrink2(vec2(3.0, 0.0));
        let button = Button::new(name, hint).enabled(enabled);
        let button = if matches!(action, Action::Star) { button.lit(is_starred) } else { button };
        if button.show(surface, rect) {
            clicked = Some(action);
        }
    }
    clicked
}

//! The list of presets, and which of them is playing. A project keeps only that one's name.

use crate::bridge::{Values, lock};
use crate::editor::edits::Edits;
use crate::effect::{PRESETS, Settings};
use crate::presets::{Entry, Folder, Library, Reply, Request, Source};
use std::sync::Arc;

/// No file system has longer names.
const LONGEST_NAME_BYTES: usize = 1024;

pub struct Shelf {
    pub library: Library,
    pub entries: Arc<[Entry]>,
    /// The project's name for the preset, when that was last looked at.
    name: Option<String>,
    /// The preset of that name, and what it holds once that is known.
    current: Option<Entry>,
    stored: Option<Settings>,
    /// The file that the user has chosen, until it is loaded. It stays if it cannot be, so that the
    /// arrows get past it and it can be deleted.
    chosen: Option<Entry>,
}

impl Shelf {
    pub fn new(values: &Values, folder: Folder) -> Self {
        let repaint = values.repaint.clone();
        let library = Library::open(folder, move || repaint.request());
        Self {
            entries: library.entries(),
            library,
            name: None,
            current: None,
            stored: None,
            chosen: None,
        }
    }

    /// The name to show. It is empty in a new project, whose settings are the first preset's, and
    /// in a damaged one it may be anything.
    pub fn name(&self) -> &str {
        match self.name.as_deref().unwrap_or_default() {
            "" => PRESETS[0].name,
            name if name.len() > LONGEST_NAME_BYTES || name.contains(char::is_control) => "Custom",
            name => name,
        }
    }

    pub fn is_edited(&self, edits: &Edits) -> bool {
        self.stored.is_some_and(|stored| !edits.matches(&stored))
    }

    /// The user's own preset that is playing.
    pub fn current_file(&self) -> Option<&Entry> {
        self.current.as_ref().filter(|entry| entry.path().is_some())
    }

    /// Where the arrows go on from.
    pub fn selected(&self) -> Option<&Entry> {
        self.chosen.as_ref().or(self.current.as_ref())
    }

    pub fn selected_file(&self) -> Option<&Entry> {
        self.selected().filter(|entry| entry.path().is_some())
    }

    /// Loads a factory preset at once, and a file when it has been read.
    pub fn choose(&mut self, entry: Entry, edits: &mut Edits) {
        match entry.source {
            Source::Factory(preset) => self.load(entry, preset.settings, edits),
            Source::File(_) => {
                self.library.ask(Request::Read(entry.clone()));
                self.chosen = Some(entry);
            }
        }
    }

    fn load(&mut self, entry: Entry, settings: Settings, edits: &mut Edits) {
        edits.load(&settings, &entry.name);
        self.make_current(entry, Some(settings), edits);
    }

    fn make_current(&mut self, entry: Entry, stored: Option<Settings>, edits: &Edits) {
        if std::mem::replace(&mut *lock(&edits.values.preset), entry.name.clone()) != entry.name {
            edits.values.mark_unsaved();
        }
        self.name = Some(entry.name.clone());
        (self.current, self.stored, self.chosen) = (Some(entry), stored, None);
    }

    /// Catches up with the disk and the project. Returns the next reply that the user must hear of.
    pub fn next_outcome(&mut self, edits: &mut Edits) -> Option<Reply> {
        while let Some(reply) = self.library.take_reply() {
            let is = |known: &Option<Entry>, entry: &Entry| known.as_ref() == Some(entry);
            match &reply {
                Reply::Read(entry, settings) if is(&self.chosen, entry) => {
                    self.load(entry.clone(), *settings, edits);
                }
                Reply::Read(entry, settings) if is(&self.current, entry) => {
                    self.stored = Some(*settings)
                }
                Reply::Failed(Request::Read(entry), _) if !is(&self.chosen, entry) => continue,
                Reply::Saved(entry, settings) => {
                    self.make_current(entry.clone(), Some(*settings), edits)
                }
                Reply::Renamed { from, to } if is(&self.current, from) => {
                    self.make_current(to.clone(), self.stored, edits);
                }
                _ => {}
            }
            return Some(reply);
        }
        self.follow(edits);
        None
    }

    /// Undo, the other slot and the host all change the name, and files come and go.
    fn follow(&mut self, edits: &Edits) {
        let (entries, name) = (
            self.library.entries(),
            Some(lock(&edits.values.preset).clone()),
        );
        if name != self.name {
            (self.name, self.current, self.chosen) = (name, None, None);
        } else if Arc::ptr_eq(&entries, &self.entries) {
            return;
        }
        self.chosen.take_if(|entry| !entries.contains(entry));
        self.current.take_if(|entry| !entries.contains(entry));
        self.entries = entries;
        if self.current.is_some() && (self.current_file().is_some() || !self.is_edited(edits)) {
            return;
        }

        // Of namesakes, a factory preset that fits the settings comes first, and then the user's own.
        let factory = |entry: &Entry| match entry.source {
            Source::Factory(preset) => Some(preset.settings),
            Source::File(_) => None,
        };
        let namesakes = self
            .entries
            .iter()
            .filter(|entry| entry.name == self.name());
        let rank =
            |entry: &&Entry| factory(entry).map_or(1, |it| if edits.matches(&it) { 0 } else { 2 });
        self.current = namesakes.min_by_key(rank).cloned();
        self.stored = self.current.as_ref().and_then(factory);
        if let Some(file) = self.current_file() {
            self.library.ask(Request::Read(file.clone()));
        }
    }
}

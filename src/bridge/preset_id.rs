//! Which preset a sound came from, as a project, a slot and a step of undo all know it.

use std::path::PathBuf;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PresetId {
    /// It is empty in a new project, whose settings are the first factory preset's.
    pub name: String,
    pub origin: Origin,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Origin {
    /// The project has only a name, which several presets may share.
    #[default]
    Unknown,
    /// Their names differ, and their groups may change.
    Factory,
    /// The user's folder, in this group.
    User(String),
    /// The Trash, in this file. It is kept only so that the sound follows when that is restored.
    Trash(PathBuf),
    /// The clipboard, or a file outside the folder. Save has nothing to replace.
    Elsewhere,
}

impl PresetId {
    pub fn new(name: &str, origin: Origin) -> Self {
        let name = name.into();
        Self { name, origin }
    }
}

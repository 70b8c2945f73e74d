//! Where a preset goes when it is replaced or deleted. Nothing is ever removed from it.
//!
//! It mirrors the groups, and `Vocals/Slap.fadline` is kept as
//! `.trash/Vocals/Slap.fadline.1766203059123.replaced`. The number is the time in milliseconds. The
//! ending keeps the file out of hosts' browsers.

use super::{Entry, Source, disk};
use std::io;
use std::path::{Path, PathBuf};
use web_time::{Duration, SystemTime, UNIX_EPOCH};

pub const FOLDER: &str = ".trash";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    Replaced,
    Deleted,
}

impl Fate {
    pub fn word(self) -> &'static str {
        match self {
            Self::Replaced => "replaced",
            Self::Deleted => "deleted",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Discarded {
    pub path: PathBuf,
    /// The name that the file had.
    pub file_name: String,
    pub fate: Fate,
    pub at: SystemTime,
}

/// Keeps a copy of a file in the presets folder `root`, and only then has `lose` replace or delete it.
pub fn keep(
    root: &Path,
    file: &Path,
    fate: Fate,
    lose: impl FnOnce() -> io::Result<()>,
) -> io::Result<()> {
    let within = file.strip_prefix(root).map_err(io::Error::other)?;
    let now = SystemTime::now().duration_since(UNIX_EPOCH);
    let place = |ms: u128| {
        let mut path = root.join(FOLDER).join(within).into_os_string();
        path.push(format!(".{ms}.{}", fate.word()));
        PathBuf::from(path)
    };
    let mut places = (now.unwrap_or_default().as_millis()..).map(place);
    let copy = (places.find(|path| !disk::exists(path))).ok_or(io::ErrorKind::AlreadyExists)?;
    disk::copy(file, &copy)
        .and_then(|()| lose())
        .inspect_err(|_| {
            _ = disk::remove_file(&copy);
            let mut folders = copy
                .ancestors()
                .skip(1)
                .take_while(|&folder| folder != root);
            _ = folders.try_for_each(disk::remove_empty_folder);
        })
}

/// The preset in one of the Trash's files.
pub fn entry(root: &Path, path: PathBuf) -> Option<Entry> {
    let within = path.strip_prefix(root.join(FOLDER)).ok()?.to_owned();
    let name = within.file_name()?.to_string_lossy();
    let (rest, word) = name.rsplit_once('.')?;
    let (file_name, ms) = rest.rsplit_once('.')?;
    let discarded = Discarded {
        path,
        file_name: file_name.into(),
        fate: ([Fate::Replaced, Fate::Deleted].into_iter()).find(|fate| fate.word() == word)?,
        at: UNIX_EPOCH.checked_add(Duration::from_millis(ms.parse().ok()?))?,
    };
    let source = Source::Trash(discarded);
    Some(Entry::named_after(
        &within.with_file_name(file_name),
        source,
    ))
}

//! A browser's local storage. A file is one item, named by its path, and a folder is there for as
//! long as it holds a file. An item is always written whole or not at all.

use std::io;
use std::path::{Path, PathBuf};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{DomException, Storage};

pub const HAS_FILE_MANAGER: bool = false;

/// A file's whole text, since the storage keeps no times.
pub type Stamp = Option<String>;

pub fn data_folder() -> Option<PathBuf> {
    Some("Fadline".into())
}

fn storage() -> io::Result<Storage> {
    let storage = web_sys::window().map(|window| window.local_storage().map_err(refusal));
    (storage.transpose()?.flatten()).ok_or_else(|| refusal(JsValue::NULL))
}

fn refusal(thrown: JsValue) -> io::Error {
    let is_full = |error: &DomException| error.name() == "QuotaExceededError";
    io::Error::other(match thrown.dyn_ref().is_some_and(is_full) {
        true => "the browser's storage is full",
        false => "the browser does not let this page store anything",
    })
}

/// Other pages of the same site have their items here too.
fn paths() -> Vec<PathBuf> {
    let Ok(storage) = storage() else {
        return Vec::new();
    };
    let key = |index: u32| Some(storage.key(index).ok()??.into());
    (0..storage.length().unwrap_or(0)).filter_map(key).collect()
}

fn text(path: &Path) -> io::Result<String> {
    let item = storage()?.get_item(&path.to_string_lossy());
    (item.map_err(refusal)?).ok_or(io::ErrorKind::NotFound.into())
}

pub fn exists(path: &Path) -> bool {
    paths().iter().any(|each| each.starts_with(path))
}

pub fn is_folder(path: &Path) -> bool {
    text(path).is_err() && exists(path)
}

pub fn children(folder: &Path) -> Vec<PathBuf> {
    let child = |path: PathBuf| Some(folder.join(path.strip_prefix(folder).ok()?.iter().next()?));
    let mut children = Vec::from_iter(paths().into_iter().filter_map(child));
    children.sort();
    children.dedup();
    children
}

pub fn files(root: &Path, _go_on: impl Fn() -> bool) -> Vec<(PathBuf, Stamp)> {
    let is_shown = |within: &Path| !(within.iter()).any(|it| it.to_string_lossy().starts_with('.'));
    let shown = (paths().into_iter()).filter(|path| path.strip_prefix(root).is_ok_and(is_shown));
    shown.map(|path| (path.clone(), text(&path).ok())).collect()
}

pub fn start_of(path: &Path) -> io::Result<Vec<u8>> {
    text(path).map(String::into_bytes)
}

pub fn write(path: &Path, text: &str) -> io::Result<()> {
    (storage()?.set_item(&path.to_string_lossy(), text)).map_err(refusal)
}

pub fn copy(from: &Path, to: &Path) -> io::Result<()> {
    write(to, &text(from)?)
}

pub fn move_file(from: &Path, to: &Path) -> io::Result<()> {
    match from == to {
        true => Ok(()),
        false => copy(from, to).and_then(|()| remove_file(from)),
    }
}

pub fn remove_file(path: &Path) -> io::Result<()> {
    (storage()?.remove_item(&path.to_string_lossy())).map_err(refusal)
}

pub fn remove_empty_folder(_path: &Path) -> io::Result<()> {
    Ok(())
}

pub fn show(_folder: &Path) -> io::Result<bool> {
    Ok(false)
}

//! The presets as a window sees them: a list that keeps itself up to date, and requests that a
//! [`worker`] carries out. Nothing here waits for the disk, which may be a stalled network folder.

#[cfg_attr(target_family = "wasm", path = "at_once.rs")]
mod worker;

use super::catalogue::Catalogue;
use super::format::Held;
use super::{Entry, Error, Favourites, Folder, IfTaken};
use crate::bridge::{Situation, lock};
use crate::effect::Settings;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use worker::Worker;

/// Each is a call on [`Entry`], [`Folder`] or [`Favourites`].
#[derive(Clone, Debug)]
pub enum Request {
    Read(Entry, Situation),
    Replace(Entry, Settings),
    Save {
        group: String,
        name: String,
        settings: Settings,
        if_taken: IfTaken,
    },
    Rename {
        entry: Entry,
        group: String,
        name: String,
        if_taken: IfTaken,
    },
    Delete(Entry),
    Star(Entry, bool),
    Show,
}

/// One comes for each request, in order. By then the list shows what the request did.
#[derive(Debug)]
pub enum Reply {
    Read(Entry, Held),
    Saved(Entry, Settings),
    Renamed {
        from: Entry,
        to: Entry,
    },
    Deleted(Entry),
    Starred,
    Shown(PathBuf),
    /// The request comes back, so that after [`Error::Taken`] it can be made again.
    Failed(Request, Error),
}

/// What the worker does with a reply before it hands it over, even if the window has closed.
type Sequel = Box<dyn FnOnce(&Reply) + Send>;

/// A request, or none if the folder is only to be listed.
type Job = Option<(Request, Sequel)>;

pub struct Library {
    /// Never held while the disk is used.
    desk: Arc<Mutex<Desk>>,
    worker: Worker,
}

struct Desk {
    entries: Arc<[Entry]>,
    favourites: Arc<Favourites>,
    requests: VecDeque<(Request, Sequel)>,
    replies: VecDeque<Reply>,
    /// The folder is to be listed without waiting for the rest to end.
    stale: bool,
    working: bool,
    closing: bool,
}

impl Library {
    /// The worker calls `notify` when there is a new list or a reply.
    pub fn open(folder: Folder, notify: impl Fn() + Send + 'static) -> Self {
        let desk = Arc::new(Mutex::new(Desk {
            entries: Entry::factory().collect(),
            favourites: Arc::default(),
            requests: VecDeque::new(),
            replies: VecDeque::new(),
            stale: true,
            working: false,
            closing: false,
        }));
        let worker = Worker::start(Clerk {
            desk: desk.clone(),
            folder,
            catalogue: Catalogue::default(),
            notify: Box::new(notify),
        });
        Self { desk, worker }
    }

    /// The factory presets, then the user's, and then the Trash. It is the same `Arc` until
    /// something changes, so `Arc::ptr_eq` tells when to search or lay it out anew.
    pub fn entries(&self) -> Arc<[Entry]> {
        lock(&self.desk).entries.clone()
    }

    /// Likewise.
    pub fn favourites(&self) -> Arc<Favourites> {
        lock(&self.desk).favourites.clone()
    }

    pub fn ask(&self, request: Request) {
        self.ask_then(request, |_| {});
    }

    pub fn ask_then(&self, request: Request, sequel: impl FnOnce(&Reply) + Send + 'static) {
        (lock(&self.desk).requests).push_back((request, Box::new(sequel)));
        self.worker.wake();
    }

    pub fn take_reply(&self) -> Option<Reply> {
        lock(&self.desk).replies.pop_front()
    }

    /// Has the folder listed now, as when a browser opens.
    pub fn refresh(&self) {
        lock(&self.desk).stale = true;
        self.worker.wake();
    }
}

impl Desk {
    fn has_job(&self) -> bool {
        self.stale || !self.requests.is_empty()
    }

    fn take_job(&mut self) -> Job {
        let request = self.requests.pop_front();
        self.stale &= request.is_some();
        self.working = true;
        request
    }
}

/// All that a worker needs.
struct Clerk {
    desk: Arc<Mutex<Desk>>,
    folder: Folder,
    catalogue: Catalogue,
    notify: Box<dyn Fn() + Send>,
}

impl Clerk {
    fn work(&mut self, job: Job) {
        let reply = job.map(|(request, sequel)| {
            let reply = carry_out(&self.folder, request);
            sequel(&reply);
            reply
        });
        let entries = match reply {
            Some(Reply::Read(..)) => None,
            _ => (self.catalogue).update(&self.folder, || !lock(&self.desk).closing),
        };
        let favourites = Favourites::read(&self.folder).ok();
        let mut desk = lock(&self.desk);
        let favourites = favourites.filter(|read| *read != *desk.favourites);
        let is_news = reply.is_some() || entries.is_some() || favourites.is_some();
        desk.favourites = favourites.map_or_else(|| desk.favourites.clone(), Arc::new);
        desk.entries = entries.unwrap_or_else(|| desk.entries.clone());
        desk.replies.extend(reply);
        desk.working = false;
        drop(desk);
        if is_news {
            (self.notify)();
        }
    }
}

fn carry_out(folder: &Folder, request: Request) -> Reply {
    let outcome = match &request {
        Request::Read(entry, situation) => {
            (entry.read(situation)).map(|held| Reply::Read(entry.clone(), held))
        }
        Request::Replace(entry, settings) => {
            (folder.replace(entry, settings)).map(|entry| Reply::Saved(entry, *settings))
        }
        Request::Save {
            group,
            name,
            settings,
            if_taken,
        } => (folder.save(group, name, settings, *if_taken))
            .map(|entry| Reply::Saved(entry, *settings)),
        Request::Rename {
            entry,
            group,
            name,
            if_taken,
        } => (folder.rename(entry, group, name, *if_taken)).map(|to| {
            // The preset has its new name, whatever becomes of its star.
            _ = Favourites::rename(folder, entry, &to);
            let from = entry.clone();
            Reply::Renamed { from, to }
        }),
        Request::Star(entry, is_starred) => {
            Favourites::set(folder, entry, *is_starred).map(|()| Reply::Starred)
        }
        Request::Show => folder.show().map(Reply::Shown),
        Request::Delete(entry) => (folder.delete(entry)).map(|()| Reply::Deleted(entry.clone())),
    };
    outcome.unwrap_or_else(|error| Reply::Failed(request, error))
}

//! The presets as a window sees them: a list that keeps itself up to date, and requests that a
//! thread carries out. Only dropping it waits for the disk.

use super::{Entry, Error, Folder, IfTaken};
use crate::bridge::lock;
use crate::effect::Settings;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// The least time between two looks at the folder. Looking works on network and synced folders,
/// where a system's notifications do not.
const REST: Duration = Duration::from_secs(1);
/// A folder that is slow to list gets a rest of so many times as long as that took.
const REST_FACTOR: u32 = 50;

/// Each is the call of the same name on [`Entry`] or [`Folder`].
#[derive(Clone, Debug)]
pub enum Request {
    Read(Entry),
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
}

/// One comes for each request, in order. By then the list shows what the request did.
#[derive(Debug)]
pub enum Reply {
    Read(Entry, Settings),
    Saved(Entry, Settings),
    Renamed {
        from: Entry,
        to: Entry,
    },
    Deleted(Entry),
    /// The request comes back, so that after [`Error::Taken`] it can be made again.
    Failed(Request, Error),
}

pub struct Library {
    shared: Arc<Shared>,
    worker: Option<JoinHandle<()>>,
}

struct Shared {
    /// Never held while the disk is used.
    desk: Mutex<Desk>,
    changed: Condvar,
}

struct Desk {
    entries: Arc<[Entry]>,
    requests: VecDeque<Request>,
    replies: VecDeque<Reply>,
    /// The folder is to be listed without waiting for the rest to end.
    stale: bool,
    working: bool,
    closing: bool,
}

impl Library {
    /// The thread calls `notify` when there is a new list or a reply.
    pub fn open(folder: Folder, notify: impl Fn() + Send + 'static) -> Self {
        let shared = Arc::new(Shared {
            desk: Mutex::new(Desk {
                entries: Entry::factory().collect(),
                requests: VecDeque::new(),
                replies: VecDeque::new(),
                stale: true,
                working: false,
                closing: false,
            }),
            changed: Condvar::new(),
        });
        let theirs = shared.clone();
        let worker = thread::Builder::new().name("fadline-presets".into());
        let worker = worker.spawn(move || theirs.work(&folder, notify));
        Self {
            shared,
            worker: Some(worker.expect("the system should have room for a thread")),
        }
    }

    /// The factory presets, and then the user's by group and name. It is the same `Arc` until
    /// something changes, so `Arc::ptr_eq` tells when to search or lay it out anew.
    pub fn entries(&self) -> Arc<[Entry]> {
        lock(&self.shared.desk).entries.clone()
    }

    pub fn ask(&self, request: Request) {
        self.shared.update(|desk| desk.requests.push_back(request));
    }

    pub fn take_reply(&self) -> Option<Reply> {
        lock(&self.shared.desk).replies.pop_front()
    }

    /// Has the folder listed now, as when a browser opens.
    pub fn refresh(&self) {
        self.shared.update(|desk| desk.stale = true);
    }

    /// Waits until every request has its reply, and the list shows the folder as it is now.
    #[cfg(test)]
    pub fn settle(&self) {
        self.refresh();
        let is_busy = |desk: &mut Desk| desk.stale || desk.working || !desk.requests.is_empty();
        drop((self.shared.changed).wait_while(lock(&self.shared.desk), is_busy));
    }
}

/// A save that was asked for is still made.
impl Drop for Library {
    fn drop(&mut self) {
        self.shared.update(|desk| desk.closing = true);
        drop(self.worker.take().map(JoinHandle::join));
    }
}

impl Shared {
    fn update(&self, change: impl FnOnce(&mut Desk)) {
        change(&mut lock(&self.desk));
        self.changed.notify_all();
    }

    fn work(&self, folder: &Folder, notify: impl Fn()) {
        let (mut known, mut rest) = (Vec::new(), REST);
        while let Some(request) = self.next_job(rest) {
            let reply = request.map(|request| carry_out(folder, request));
            let started = Instant::now();
            let entries = match reply {
                Some(Reply::Read(..)) => None,
                _ => {
                    let entries = self.new_listing(folder, &mut known);
                    rest = REST.max(started.elapsed() * REST_FACTOR);
                    entries
                }
            };
            let is_news = reply.is_some() || entries.is_some();
            self.update(|desk| {
                desk.entries = entries.unwrap_or_else(|| desk.entries.clone());
                desk.replies.extend(reply);
                desk.working = false;
            });
            if is_news {
                notify();
            }
        }
    }

    /// A request, or none if it is time to list the folder. It ends when the library is dropped.
    fn next_job(&self, rest: Duration) -> Option<Option<Request>> {
        let is_idle = |desk: &mut Desk| desk.requests.is_empty() && !desk.stale && !desk.closing;
        let (mut desk, _) = (self.changed)
            .wait_timeout_while(lock(&self.desk), rest, is_idle)
            .unwrap_or_else(PoisonError::into_inner);
        let request = desk.requests.pop_front();
        desk.stale &= request.is_some();
        desk.working = true;
        (request.is_some() || !desk.closing).then_some(request)
    }

    /// The list, unless the folder's files are the `known` ones.
    fn new_listing(&self, folder: &Folder, known: &mut Vec<PathBuf>) -> Option<Arc<[Entry]>> {
        let mut files = folder.files(|| !lock(&self.desk).closing);
        files.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        (files != *known).then(|| {
            *known = files;
            folder.listing(known).into()
        })
    }
}

fn carry_out(folder: &Folder, request: Request) -> Reply {
    let outcome = match &request {
        Request::Read(entry) => (entry.read()).map(|settings| Reply::Read(entry.clone(), settings)),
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
        } => (folder.rename(entry, group, name, *if_taken)).map(|to| Reply::Renamed {
            from: entry.clone(),
            to,
        }),
        Request::Delete(entry) => (folder.delete(entry)).map(|()| Reply::Deleted(entry.clone())),
    };
    outcome.unwrap_or_else(|error| Reply::Failed(request, error))
}

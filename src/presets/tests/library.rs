use super::echo;
use crate::bridge::Situation;
use crate::effect::PRESETS;
use crate::presets::{Entry, Error, Folder, IfTaken, Library, Reply, Request};
use std::fs;
use std::sync::{Arc, mpsc};

fn save(delay_ms: f32) -> Request {
    Request::Save {
        group: String::new(),
        name: "Mine".into(),
        settings: echo(delay_ms),
        if_taken: IfTaken::Refuse,
    }
}

#[test]
fn files_from_outside_appear_without_being_asked_for() {
    let home = tempfile::tempdir().unwrap();
    let (notify, notices) = mpsc::channel();
    let library = Library::open(Folder::at(home.path()), move || notify.send(()).unwrap());
    library.settle();
    for number in 0..5000 {
        fs::write(home.path().join(format!("{number}.fadline")), "").unwrap();
    }
    while library.entries().len() < PRESETS.len() + 5000 {
        notices.recv().unwrap();
    }
    let entries = library.entries();
    assert_eq!(entries.last().unwrap().name, "4999");
    library.settle();
    assert!(Arc::ptr_eq(&entries, &library.entries()));
}

#[test]
fn requests_are_answered_in_order() {
    let home = tempfile::tempdir().unwrap();
    let library = Library::open(Folder::at(home.path()), || {});
    let mine = Folder::at(home.path()).entry(home.path().join("Mine.fadline"));
    for request in [
        save(1.0),
        save(2.0),
        Request::Read(mine.clone(), Situation::default()),
    ] {
        library.ask(request);
    }
    library.settle();
    assert_eq!(library.entries().last(), Some(&mine));
    let replies = [(); 4].map(|()| library.take_reply());
    assert!(matches!(replies, [
        Some(Reply::Saved(..)),
        Some(Reply::Failed(Request::Save { .. }, Error::Taken(_))),
        Some(Reply::Read(_, held)),
        None,
    ] if held.settings == echo(1.0)));
}

#[test]
fn closing_does_not_wait_for_a_stalled_disk_and_the_save_is_still_made() {
    let home = tempfile::tempdir().unwrap();
    let (notify, notices) = mpsc::channel();
    let library = Library::open(Folder::at(home.path()), move || notify.send(()).unwrap());
    let (resume, stalled) = mpsc::channel();
    let first = Request::Read(Entry::factory().next().unwrap(), Situation::default());
    library.ask_then(first, move |_| stalled.recv().unwrap());
    library.ask(save(3.0));
    drop(library);
    resume.send(()).unwrap();
    // The channel closes when the thread ends.
    assert!(notices.iter().count() >= 2);
    let saved = Folder::at(home.path())
        .entry(home.path().join("Mine.fadline"))
        .settings();
    assert_eq!(saved.unwrap(), echo(3.0));
}

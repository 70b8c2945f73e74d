//! Lets a screen reader into the editor. egui builds its tree of controls only once one has asked.

#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(all(target_os = "linux", feature = "screen-reader"), path = "linux.rs")]
#[cfg_attr(
    not(any(windows, all(target_os = "linux", feature = "screen-reader"))),
    path = "none.rs"
)]
mod system;

use crate::bridge::{Repaint, lock};
use baseview::WindowContext;
use egui::accesskit::{
    ActionHandler, ActionRequest, ActivationHandler, DeactivationHandler, TreeUpdate,
};
use std::sync::{Arc, Mutex};

pub struct Reader {
    adapter: system::Adapter,
    inbox: Inbox,
}

/// Where the system leaves what a reader wants, from any thread, for the next frame.
#[derive(Clone)]
struct Inbox(Arc<Mutex<Wishes>>, Repaint);

#[derive(Default)]
struct Wishes {
    is_listening: bool,
    requests: Vec<ActionRequest>,
}

impl Inbox {
    fn leave(&self, change: impl FnOnce(&mut Wishes)) {
        change(&mut lock(&self.0));
        self.1.request();
    }
}

impl ActivationHandler for Inbox {
    fn request_initial_tree(&mut self) -> Option<TreeUpdate> {
        self.leave(|wishes| wishes.is_listening = true);
        None
    }
}

impl DeactivationHandler for Inbox {
    fn deactivate_accessibility(&mut self) {
        self.leave(|wishes| wishes.is_listening = false);
    }
}

impl ActionHandler for Inbox {
    fn do_action(&mut self, request: ActionRequest) {
        self.leave(|wishes| wishes.requests.push(request));
    }
}

impl Reader {
    /// The window must not have been shown yet.
    pub fn new(window: &WindowContext, repaint: Repaint) -> Self {
        let inbox = Inbox(Arc::default(), repaint);
        Self {
            adapter: system::Adapter::new(window, inbox.clone()),
            inbox,
        }
    }

    pub fn is_listening(&self) -> bool {
        lock(&self.inbox.0).is_listening
    }

    /// Returns what it has asked for since the last frame.
    pub fn begin_frame(&self, ctx: &egui::Context) -> impl Iterator<Item = egui::Event> + use<> {
        match self.is_listening() {
            true => ctx.enable_accesskit(),
            false => ctx.disable_accesskit(),
        }
        let requests = std::mem::take(&mut lock(&self.inbox.0).requests);
        requests
            .into_iter()
            .map(egui::Event::AccessKitActionRequest)
    }

    /// The system may send the window messages meanwhile.
    pub fn tell(&self, tree: TreeUpdate) {
        self.adapter.tell(tree);
    }

    pub fn set_focused(&self, is_focused: bool) {
        self.adapter.set_focused(is_focused);
    }
}

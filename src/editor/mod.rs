//! The editor window.

use crate::plugin::{feed, params::Parameters};
use std::sync::Arc;

pub(crate) type Editor = ();

pub(crate) fn create(_params: Arc<Parameters>, _display: feed::Receiver) -> Option<Editor> {
    None
}

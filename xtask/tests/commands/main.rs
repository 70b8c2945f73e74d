//! What users get from xtask: the demo's files, an install, a package, and a plugin that DAWs accept.

mod daws;
mod demo;
mod home;
mod shipping;

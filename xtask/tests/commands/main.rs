//! What users get from xtask: an install, a package, and a plugin that DAWs accept.

mod daws;
mod home;
mod shipping;

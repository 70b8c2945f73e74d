//! What users get from xtask: an install, a package, and a plugin that DAWs accept.

#[cfg(target_os = "linux")]
mod cross;
mod daws;
mod home;
mod presets;
mod shipping;

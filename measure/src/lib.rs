//! Test signals, measurements and oracles. Nothing here depends on Fadline, so each is an
//! independent reference for it.

pub mod level;
pub mod oracle;
pub mod signal;
pub mod spectrum;
pub mod timing;
pub mod tone;

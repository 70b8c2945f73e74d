//! Tests that need the lines' private parts. The rest are in the top folder `tests`.

mod heads;
mod rig;

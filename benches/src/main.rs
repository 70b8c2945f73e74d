//! Measures the library and the CLAP bundle that it is given, and prints one `name<TAB>value` a line
//! for `cargo xtask bench`.

mod in_host;
mod lines;
mod memory;

use anyhow::{Context, Result};
use std::path::Path;

fn main() -> Result<()> {
    let clap = std::env::args_os().nth(1).context("name a CLAP bundle")?;
    let figures = [
        in_host::figures(Path::new(&clap))?,
        lines::beside_fundsp(),
        lines::by_buffer_size(),
        memory::figures(),
    ];
    for (name, value) in figures.into_iter().flatten() {
        println!("{name}\t{value}");
    }
    Ok(())
}

//! Prints one `name<TAB>value` a line for `cargo xtask bench`. Given a CLAP bundle, it times that and
//! the library. Given nothing, it measures memory and runs the paper's benchmark.

mod in_host;
mod lines;
mod memory;
mod search;

use anyhow::Result;
use std::path::Path;

fn main() -> Result<()> {
    let figures = match std::env::args_os().nth(1) {
        Some(clap) => vec![
            in_host::figures(Path::new(&clap))?,
            lines::beside_fundsp(),
            search::figures(),
        ],
        None => vec![memory::figures(), lines::by_buffer_size()],
    };
    for (name, value) in figures.into_iter().flatten() {
        println!("{name}\t{value}");
    }
    Ok(())
}

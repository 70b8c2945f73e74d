//! What `cargo xtask web` and the page's tests need beyond the page itself.

mod reference;
mod server;

use anyhow::Result;
use clap::Parser;
use std::path::PathBuf;
use wasm_bindgen_cli_support::Bindgen;

#[derive(Parser)]
enum Command {
    /// Write a module and the script that loads it in a folder
    Bind {
        module: PathBuf,
        folder: PathBuf,
        name: String,
    },
    /// Serve a folder on 127.0.0.1
    Serve { folder: PathBuf },
    /// Play a WAV file through the library, for the tests to compare the page with
    Reference(reference::Arguments),
}

fn main() -> Result<()> {
    match Command::parse() {
        Command::Bind {
            module,
            folder,
            name,
        } => Bindgen::new()
            .input_path(module)
            .out_name(&name)
            .web(true)?
            .omit_default_module_path(false)
            .typescript(true)
            .remove_name_section(true)
            .remove_producers_section(true)
            .generate(folder),
        Command::Serve { folder } => server::serve(&folder),
        Command::Reference(arguments) => reference::write(&arguments),
    }
}

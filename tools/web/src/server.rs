//! Serves a flat folder to this machine alone, as a plain static host would.

use anyhow::{Result, anyhow};
use std::fs::{self, File};
use std::path::Path;
use tiny_http::{Header, Response, Server};

/// A browser keeps presets by address, so the port stays the same unless it is taken.
const PORT: u16 = 8347;

pub fn serve(folder: &Path) -> Result<()> {
    let server = (Server::http(("127.0.0.1", PORT)).or_else(|_| Server::http(("127.0.0.1", 0))))
        .map_err(|cause| anyhow!("cannot listen on 127.0.0.1: {cause}"))?;
    println!(
        "Open http://{}/ in a browser. Ctrl-C stops this.",
        server.server_addr()
    );
    for request in server.incoming_requests() {
        // A browser that has gone needs no answer.
        _ = match find(folder, request.url()) {
            Some((file, kind)) => request.respond(Response::from_file(file).with_header(kind)),
            None => request.respond(Response::from_string("Not found").with_status_code(404)),
        };
    }
    Ok(())
}

/// An address is only compared with the folder's names, so none can lead out of it.
fn find(folder: &Path, address: &str) -> Option<(File, Header)> {
    let name = match address.split('?').next()?.strip_prefix('/')? {
        "" => "index.html",
        name => name,
    };
    let entry = (fs::read_dir(folder).ok()?.flatten()).find(|entry| entry.file_name() == name)?;
    let kind = match name.rsplit('.').next()? {
        "html" => "text/html",
        "css" => "text/css",
        "js" => "text/javascript",
        "svg" => "image/svg+xml",
        "wasm" => "application/wasm",
        _ => "text/plain; charset=utf-8",
    };
    let kind = Header::from_bytes("Content-Type", kind).ok()?;
    Some((File::open(entry.path()).ok()?, kind))
}

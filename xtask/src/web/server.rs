//! Serving a folder of static files to this machine alone.

use std::fs::File;
use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use tiny_http::{Header, Response};

pub struct Server {
    listener: tiny_http::Server,
    folder: PathBuf,
}

impl Server {
    pub fn new(port: u16, folder: PathBuf) -> Result<Self> {
        let listener = tiny_http::Server::http((Ipv4Addr::LOCALHOST, port));
        Ok(Self {
            listener: listener.map_err(|error| anyhow!("cannot serve on port {port}: {error}"))?,
            folder,
        })
    }

    pub fn address(&self) -> String {
        format!("http://{}/", self.listener.server_addr())
    }

    /// It never returns.
    pub fn serve(self) {
        for request in self.listener.incoming_requests() {
            let path =
                file_name(request.url()).map(|name| self.folder.join(name)).filter(|path| path.is_file());
            // A visitor who has gone is no fault.
            _ = match path.and_then(|path| Some((File::open(&path).ok()?, content_type(&path)))) {
                Some((file, header)) => request.respond(Response::from_file(file).with_header(header)),
                None => request.respond(Response::empty(404)),
            };
        }
    }
}

/// The file that an address names, unless that could lie outside the folder.
fn file_name(address: &str) -> Option<&str> {
    let name = address.split('?').next()?.strip_prefix('/')?;
    let is_plain = name.chars().all(|letter| letter.is_ascii_alphanumeric() || "._-".contains(letter));
    is_plain.then_some(if name.is_empty() { "index.html" } else { name })
}

fn content_type(path: &Path) -> Header {
    let name = match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        Some("wasm") => "application/wasm",
        _ => "application/octet-stream",
    };
    Header::from_bytes("Content-Type", name).expect("both are ASCII")
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_folders_own_files_are_named() {
        let addresses =
            ["/?seconds=2", "/page.js", "/../Cargo.toml", "//etc/passwd", "/..%2fa", "/..\\a", "page.js"];
        let expected = [Some("index.html"), Some("page.js"), None, None, None, None, None];
        assert_eq!(addresses.map(super::file_name), expected);
    }
}

//! `cargo xtask web`: the gallery as static files.
//!
//! - `module`: Rust as a module that a page can import; `server`: serving folders
//! - `test`: the gallery and the library's tests in headless Chromium

mod module;
mod server;
mod test;

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use flate2::write::GzEncoder;

use self::server::Server;
use crate::cross::Profile;
use crate::workspace::{read, target};

#[derive(clap::Args)]
pub struct Options {
    /// Lint, and test the gallery and the library in headless Chromium
    #[arg(long)]
    test: bool,
    /// Of the library's tests, run only those whose name contains this, and nothing else
    #[arg(long, value_name = "TEXT", requires = "test")]
    only: Option<String>,
    /// Only build
    #[arg(long, conflicts_with = "test")]
    no_serve: bool,
    /// The port to serve on; 0 takes any that is free
    #[arg(long, default_value = "8000", conflicts_with_all = ["test", "no_serve"])]
    port: u16,
}

pub fn run(options: &Options) -> Result<()> {
    if let Some(only) = &options.only {
        return test::library(only);
    }
    let site = target("web");
    build_gallery(&site)?;
    let download = compressed_size(&site)?;
    println!("Built {}: {} kB to download with gzip", site.display(), download.div_ceil(1000));
    if options.test {
        return test::all(&site, download);
    }
    if !options.no_serve {
        let server = Server::new(options.port, site).context("try another --port")?;
        println!("Serving it at {} until Ctrl+C", server.address());
        server.serve();
    }
    Ok(())
}

fn build_gallery(site: &Path) -> Result<()> {
    // The scenes have no shaders, so the compiler is left out.
    let selection = ["--example", "gallery", "--no-default-features", "--features", "window"];
    let module = module::build(Profile::Small, &selection, site, "gallery")?;
    let length = fs::metadata(module)?.len().to_string();
    for name in ["index.html", "page.css", "page.js", "controls.js"] {
        fs::write(
            site.join(name),
            read(format!("web/gallery/{name}"))?.replace("{{MODULE_BYTES}}", &length),
        )?;
    }
    Ok(())
}

/// The bytes of a folder's files, as a host sends them with gzip's usual effort.
fn compressed_size(folder: &Path) -> Result<usize> {
    let size = |entry: std::io::Result<fs::DirEntry>| {
        let mut encoder = GzEncoder::new(Vec::new(), Default::default());
        encoder.write_all(&fs::read(entry?.path())?)?;
        Ok(encoder.finish()?.len())
    };
    fs::read_dir(folder)?.map(size).sum()
}

//! `cargo xtask demo`: the gallery, from a fresh machine.

use anyhow::Result;

use crate::{setup, shell, workspace};

#[derive(clap::Args)]
pub struct Options {
    /// Passed on to the gallery
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<String>,
}

pub fn run(options: &Options) -> Result<()> {
    let has_x_display = std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty());
    setup::install(&[setup::VULKAN, if has_x_display { setup::WINDOW } else { &[] }])?;
    let mut gallery = shell::cargo(&["run", "--release", "--example", "gallery", "--"]);
    // Mesa's Vulkan layer looks for a Wayland server, and prints an error if it has no folder to look in.
    if std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        gallery.env("XDG_RUNTIME_DIR", workspace::target(""));
    }
    shell::run(gallery.args(&options.arguments))
}

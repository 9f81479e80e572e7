//! `cargo xtask demo`: the gallery, from a fresh machine.

use anyhow::Result;

use crate::{setup, shell};

#[derive(clap::Args)]
pub struct Options {
    /// Passed on to the gallery
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<String>,
}

pub fn run(options: &Options) -> Result<()> {
    let has_x_display = std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty());
    setup::install(&[setup::VULKAN, if has_x_display { setup::WINDOW } else { &[] }])?;
    shell::run(shell::cargo(&["run", "--release", "--example", "gallery", "--"]).args(&options.arguments))
}

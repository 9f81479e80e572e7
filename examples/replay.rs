//! The `wire` module in use: from a file of commands to a picture.
//!
//! `cargo run --release --example replay -- FILE OUT.png`

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use relicgl::wire::{ByteOrder, DataOrder, Decoder};
use relicgl::{Buffers, Context};

/// Draws a file of GLX DrawArrays rendering commands, back to back, in a default RGBA context.
#[derive(Parser)]
#[command(name = "replay")]
pub(crate) struct Options {
    /// The commands: opcode 193 or 4116, in the short or the large form
    file: PathBuf,
    /// The PNG file to write
    picture: PathBuf,
    /// The picture's width and height in pixels
    #[arg(long, default_value_t = 512)]
    size: u32,
    /// The commands are big-endian, not little-endian
    #[arg(long)]
    big_endian: bool,
    /// A vertex's elements follow the order of ARRAY_INFO, as Mesa sends them
    #[arg(long)]
    listed_order: bool,
}

fn main() -> ExitCode {
    env_logger::init();
    match replay(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("replay: {error}");
            ExitCode::FAILURE
        }
    }
}

pub(crate) fn replay(options: &Options) -> Result<(), Box<dyn Error>> {
    let name = options.file.display();
    let bytes = std::fs::read(&options.file).map_err(|error| format!("cannot read {name}: {error}"))?;
    let decoder = Decoder::new(if options.big_endian { ByteOrder::Big } else { ByteOrder::Little })
        .data_order(if options.listed_order { DataOrder::Listed } else { DataOrder::Fixed });
    // A bad file is refused before a device is opened.
    if let Some(error) = decoder.commands(&bytes).find_map(Result::err) {
        return Err(format!("{name}: {error}").into());
    }

    let mut gl = Context::headless(options.size, options.size)?;
    gl.clear(Buffers::COLOR)?;
    for command in decoder.commands(&bytes) {
        command?.draw(&mut gl)?;
    }
    Ok(gl.image()?.save_png(&options.picture)?)
}

//! The gallery as a command.

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use relicgl::window::Key;

use crate::pictures;
use crate::show::{SCENES, Show};

/// Shows relicgl's demo scenes. The arrows, the space bar and 1 to 6 choose one, dragging turns it, and Escape quits.
#[derive(Parser)]
struct Options {
    /// Write a PNG of each scene and open no window, as when there is no display
    #[arg(long)]
    headless: bool,
    /// The folder for those pictures
    #[arg(long, value_name = "FOLDER", default_value = "target/gallery")]
    out: PathBuf,
    /// Write all the scenes as one small PNG, and open no window
    #[arg(long, value_name = "FILE", conflicts_with = "headless")]
    montage: Option<PathBuf>,
}

pub fn main() -> ExitCode {
    env_logger::init();
    let outcome = run(&Options::parse()).inspect_err(|error| eprintln!("gallery: {error}"));
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn run(options: &Options) -> Result<(), Box<dyn Error>> {
    if let Some(file) = &options.montage {
        return pictures::write_montage(file);
    }
    if !options.headless {
        match show() {
            Err(relicgl::Error::Window(reason)) => {
                eprintln!("Writing pictures, as there is no window: {reason}")
            }
            outcome => return Ok(outcome?),
        }
    }
    pictures::write_each(&options.out)
}

fn show() -> relicgl::Result<()> {
    let mut show = Show::new(0);
    show.window().run(|gl, frame| {
        let seconds = frame.time().as_secs_f32();
        show.draw(gl, frame, seconds)?;
        if frame.is_first() {
            let (number, count, title) = (show.scene() + 1, SCENES.len(), SCENES[show.scene()].title);
            frame.set_title(format!("relicgl {number}/{count}: {title} (arrows for more, Esc to quit)"));
        }
        if frame.keys().iter().any(|key| matches!(key, Key::Escape | Key::Char('q'))) {
            frame.quit();
        }
        Ok(())
    })
}

//! Six scenes, each written as a program of the 1990s would be, from client arrays.
//!
//! - `stage`: what a scene is, and the camera and backdrop that scenes share
//! - `gears`, `terrain`, `knot`, `palette`, `wireframe` and `modes`: the scenes
//! - `shapes`, `noise` and `font`: their grids, landscapes and lettering
//! - `pictures`: the scenes as PNG files

mod font;
mod gears;
mod knot;
mod modes;
mod noise;
mod palette;
mod pictures;
mod shapes;
mod stage;
mod terrain;
mod wireframe;

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use relicgl::window::{Key, Window};
use stage::{Scene, View};

const SCENES: [Scene; 6] =
    [gears::SCENE, terrain::SCENE, knot::SCENE, palette::SCENE, wireframe::SCENE, modes::SCENE];
const SIZE: (u32, u32) = (960, 640);

/// Shows relicgl's demo scenes. The arrows, the space bar and 1 to 6 choose one, and Escape quits.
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

fn main() -> ExitCode {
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

/// Each scene gets a new context, as it would in a program of its own.
fn show() -> relicgl::Result<()> {
    let (mut shown, mut draw) = (0, None);
    Window::new("relicgl", SIZE.0, SIZE.1).config(SCENES[shown].config).run(|gl, frame| {
        let draw = match &mut draw {
            Some(draw) if !frame.is_first() => draw,
            unset => {
                let (number, count, title) = (shown + 1, SCENES.len(), SCENES[shown].title);
                frame.set_title(format!("relicgl {number}/{count}: {title} (arrows for more, Esc to quit)"));
                unset.insert((SCENES[shown].start)(gl)?)
            }
        };
        let seconds = frame.time().as_secs_f32();
        draw(gl, View { seconds, size: frame.size(), is_resized: frame.is_resized() })?;

        let chosen = frame.keys().iter().fold(shown, |scene, &key| choose(scene, key));
        if frame.keys().iter().any(|key| matches!(key, Key::Escape | Key::Char('q'))) {
            frame.quit();
        } else if chosen != shown {
            shown = chosen;
            frame.restart(SCENES[shown].config);
        }
        Ok(())
    })
}

/// The scene that `key` leads to.
fn choose(scene: usize, key: Key) -> usize {
    let count = SCENES.len();
    match key {
        Key::Right | Key::Down | Key::Char(' ') => (scene + 1) % count,
        Key::Left | Key::Up => (scene + count - 1) % count,
        Key::Char(digit) => ('1'..).take(count).position(|number| number == digit).unwrap_or(scene),
        _ => scene,
    }
}

#[test]
fn arrows_wrap_around_and_digits_choose_a_scene() {
    let keys = [Key::Left, Key::Right, Key::Char('6'), Key::Char('7'), Key::Char('0')];
    assert_eq!(keys.map(|key| choose(0, key)), [5, 1, 5, 0, 0]);
    assert_eq!(choose(5, Key::Right), 0);
}

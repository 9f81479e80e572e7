//! The `replay` example.

#![cfg(not(target_arch = "wasm32"))]

use std::path::Path;

use clap::Parser;
use relicgl::Image;
use relicgl::wire::Form;

use crate::support::{GREEN, RED};
use crate::wire_bytes::Draw;
use crate::wire_draw::{dimmed, square};

#[path = "../../examples/replay.rs"]
#[expect(dead_code, reason = "the example's `main` is not called")]
mod replay;

/// The picture that the example writes for a file, or its complaint.
fn replayed(name: &str, bytes: &[u8]) -> Result<Image, String> {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("replay-{name}"));
    let picture = file.with_extension("png");
    std::fs::write(&file, bytes).unwrap();
    let options = replay::Options::parse_from([Path::new("replay"), &file, &picture]);
    replay::replay(&options).map_err(|error| error.to_string())?;
    Ok(Image::from_png(&std::fs::read(picture).unwrap()).unwrap())
}

const BLACK: [u8; 4] = [0, 0, 0, 255];

#[test]
fn replay_draws_commands_of_both_forms_in_turn() {
    let over = Draw { form: Form::Large, ..square(0.0, 1.0, GREEN, 1) };
    let image = replayed("squares", &[square(-0.5, 0.5, RED, 1).bytes(), over.bytes()].concat()).unwrap();
    assert_eq!(
        [127, 128, 255, 256].map(|at| image.pixel(at, at)),
        [BLACK, dimmed(RED), dimmed(RED), dimmed(GREEN)]
    );
}

#[test]
fn replay_draws_an_empty_picture_for_an_empty_file() {
    assert!(replayed("empty", &[]).unwrap().pixels().iter().all(|&pixel| pixel == BLACK));
}

#[test]
fn replay_names_the_offset_in_a_bad_file() {
    let complaint = replayed("cut", &Draw::points(2).bytes().repeat(2)[..120]).unwrap_err();
    assert!(complaint.ends_with("at byte 120: the data ends; expected at least 8 more bytes"), "{complaint}");
}

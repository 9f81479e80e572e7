//! Any text assembles without a panic, and what does runs on the CPU and translates for every backend.

#![no_main]

#[path = "../../compiler/tests/compiler/backends.rs"]
mod backends;
mod programs;

use relicgl_compiler::{Capacity, StageKind, assemble};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let stage = if text.starts_with(b"!!ARBv") { StageKind::Vertex } else { StageKind::Fragment };
    match assemble(stage, text, &Capacity::default()) {
        Ok(assembled) => {
            programs::run(&assembled.program);
            backends::translate(&assembled.program).unwrap_or_else(|error| panic!("{error}"));
        }
        Err(error) => assert!(error.position <= text.len()),
    }
});

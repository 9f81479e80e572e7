//! Any text compiles and links without a panic, and what links runs on the CPU and translates for every backend.
//! An `@` starts another shader: a fragment shader, or after `@@` one more vertex shader.

#![no_main]

#[path = "../../compiler/tests/compiler/backends.rs"]
mod backends;
mod programs;

use relicgl_compiler::{Capacity, StageKind, compile, link};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let (capacity, mut shaders, mut stage) = (Capacity::default(), Vec::new(), StageKind::Vertex);
    for source in text.split(|&byte| byte == b'@') {
        if !source.is_empty() {
            let outcome = compile(stage, source, &capacity);
            assert!(outcome.result.is_some() || outcome.log.contains(": error: "));
            shaders.extend(outcome.result);
        }
        stage =
            if source.is_empty() && !shaders.is_empty() { StageKind::Vertex } else { StageKind::Fragment };
    }
    if let Some(program) = link(&Vec::from_iter(&shaders), &Default::default(), &capacity).result {
        programs::run(&program);
        backends::translate(&program).unwrap_or_else(|error| panic!("{error}"));
    }
});

//! The file of settings, and the log file.

use std::fs;

use crate::support::{Desk, Outcome, RELICGL, SYSTEM_GL, assert_has, compile};

/// Runs a program with `text` in `game/relicgl.toml`, saved as Notepad's "Unicode".
fn run(desk: &Desk, text: &str, flags: &[&str]) -> Outcome {
    let text = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    fs::create_dir_all(desk.folder.join("game")).unwrap();
    let bytes = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    fs::write(desk.folder.join("game/relicgl.toml"), bytes).unwrap();
    let mut program = desk.relicgl_run(flags, compile("tests/c/frames.c", SYSTEM_GL));
    desk.run(program.arg("double_buffered").env("RELICGL_SETTINGS", "game/relicgl.toml"))
}

fn log(desk: &Desk, name: &str) -> String {
    fs::read_to_string(desk.folder.join(name)).unwrap()
}

#[test]
fn a_bad_line_is_named_and_the_rest_apply_with_paths_from_the_file() {
    let desk = Desk::with_x();
    let text = "version = 1\nsave_frame = 3\nmerging = 7\noutput = 'ü.png'\nlog_file = 'logs/gl.log'\nstatistics = true";
    let output = run(&desk, text, &[]).success();
    assert_eq!(desk.picture("game/ü.png").at(0, 47), [0, 0, 3]);
    for told in [output, log(&desk, "game/logs/gl.log")] {
        assert_has(&told, "game/relicgl.toml, line 3: ignoring `merging = 7`; expected true or false");
        assert_has(&told, "relicgl statistics:");
    }
}

#[test]
fn the_file_chooses_the_adapter_unless_a_variable_does() {
    let desk = Desk::with_x();
    run(&desk, "adapter = 'no such card'", &[]).assert_failure(1, "no such card");
    run(&desk, "backend = 'metal'", &[]).assert_failure(1, "WGPU_BACKEND=metal");
    run(&desk, "adapter = 'no such card'\nbackend = 'metal'", &["--adapter", " ", "--backend", "vulkan"])
        .success();
}

#[test]
fn runs_share_a_log_until_it_is_large_and_another_file_is_never_cut() {
    let (desk, text) = (Desk::with_x(), "log_file = 'gl.log'\nstatistics = true");
    let runs = |before: Option<String>| {
        before.inspect(|text| fs::write(desk.folder.join("game/gl.log"), text).unwrap());
        run(&desk, text, &[]).success();
        log(&desk, "game/gl.log").matches("--- relicgl ").count()
    };
    assert_eq!([runs(None), runs(None)], [1, 2]);
    assert_eq!(runs(Some("--- relicgl \n".repeat(100_000))), 1);
    assert_eq!(runs(Some("a saved game\n--- relicgl \n".repeat(100_000))), 100_001);
}

#[test]
fn files_that_cannot_be_used_are_named_and_the_program_runs() {
    let desk = Desk::with_x();
    let output = run(&desk, "log_file = 'relicgl.toml/gl.log'\nstatistics = true", &[]).success();
    assert_eq!(output.matches("cannot write the log to").count(), 1, "{output}");
    assert_has(&output, "ran to the end");
    let report =
        desk.run(desk.command(RELICGL).arg("info").env("RELICGL_SETTINGS", "/nowhere.toml")).success();
    assert_has(&report, "cannot read /nowhere.toml");
}

//! The `relicgl` command, and unmodified programs under it.

use std::{fs, os::unix::process::ExitStatusExt};

use crate::support::{Desk, Outcome, RELICGL, SYSTEM_GL, assert_has, compile};

fn shell(flags: &[&str], script: &str) -> Outcome {
    let desk = Desk::headless();
    desk.run(desk.relicgl_run(flags, "sh").args(["-c", script, "sh", "two words", "--statistics"]))
}

fn frames(desk: &Desk, flags: &[&str], case: &str) -> Outcome {
    desk.run(desk.relicgl_run(flags, compile("tests/c/frames.c", SYSTEM_GL)).arg(case))
}

#[test]
fn arguments_and_the_exit_status_pass_through() {
    shell(&[], r#"echo "[$1][$2]"; exit 42"#).assert_failure(42, "[two words][--statistics]");
}

#[test]
fn a_signal_ends_the_command_as_it_would_the_program() {
    for signal in [libc::SIGTERM, libc::SIGPIPE] {
        assert_eq!(shell(&[], &format!("kill -{signal} $$")).status.signal(), Some(signal));
    }
}

#[test]
fn each_flag_becomes_its_variable() {
    let flags = "--backend vulkan --adapter pipe --gl-version 1.2 --no-static-cache --no-merging --statistics --save-frame 3 --output /a.png";
    let variables = shell(&Vec::from_iter(flags.split(' ')), "env").success();
    let expected = "WGPU_BACKEND=vulkan WGPU_ADAPTER_NAME=pipe RELICGL_STATIC_CACHE=0 RELICGL_MERGING=0 \
                    RELICGL_GL_VERSION=1.2 RELICGL_STATISTICS=1 RELICGL_SAVE_FRAME=3 RELICGL_OUTPUT=/a.png";
    expected.split(' ').for_each(|line| assert_has(&variables, line));
}

#[test]
fn a_bad_flag_is_refused_with_what_is_allowed() {
    shell(&["--save-frame", "0"], "true").assert_failure(2, "expected a frame number from 1");
    shell(&["--backend", "gl"], "true").assert_failure(2, "vulkan");
    shell(&["--output", "a.png"], "true").assert_failure(2, "--save-frame");
}

#[test]
fn a_bad_variable_is_ignored_with_a_warning() {
    let names = "RELICGL_LOG RELICGL_MERGING RELICGL_SAVE_FRAME RELICGL_STATIC_CACHE RELICGL_STATISTICS \
                 RELICGL_GL_VERSION WGPU_POWER_PREF";
    let desk = Desk::headless();
    let output = desk
        .run(desk.command(RELICGL).arg("info").envs(names.split(' ').map(|name| (name, "yes"))))
        .success();
    names.split(' ').for_each(|name| assert_has(&output, &format!("ignoring {name}=yes; expected")));
}

#[test]
fn a_program_that_cannot_start_is_named() {
    let desk = Desk::headless();
    desk.run(&mut desk.relicgl_run(&[], "no-such-program")).assert_failure(127, "cannot run no-such-program");
    desk.run(&mut desk.relicgl_run(&[], "./output.txt")).assert_failure(126, "cannot run ./output.txt");
}

#[test]
fn a_missing_or_broken_driver_stops_the_run() {
    let desk = Desk::headless();
    // A link, since a file that was just written may be busy while another test forks.
    let alone = desk.folder.join("relicgl");
    fs::hard_link(RELICGL, &alone).unwrap();
    desk.run(desk.command(&alone).args(["run", "true"])).assert_failure(125, "the driver library is missing");
    desk.run(desk.command(&alone).arg("info")).assert_failure(1, "FAILED  driver");
    fs::write(desk.folder.join("librelicgl_driver.so"), "not a library").unwrap();
    desk.run(desk.command(&alone).args(["run", "true"]))
        .assert_failure(125, "the driver library does not load");
}

#[test]
#[cfg(target_arch = "x86_64")]
fn a_32_bit_program_needs_the_32_bit_driver() {
    let desk = Desk::headless();
    let place = |name: &str| {
        let path = desk.folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    };
    let command = place("bin/relicgl");
    fs::hard_link(RELICGL, &command).unwrap();
    fs::hard_link(crate::support::library(), place("lib/relicgl/libGLX_relicgl.so.0")).unwrap();
    fs::write(place("lib/relicgl/egl_vendor.json"), "").unwrap();
    fs::write(place("games/old"), b"\x7FELF\x01\x01\x01\0\0\0\0\0\0\0\0\0\x02\0\x03\0").unwrap();
    let run = |program| desk.run(desk.command(&command).args(["run", program]).env("PATH", "games:/usr/bin"));
    for program in ["old", "games/old"] {
        run(program).assert_failure(125, "old is a 32-bit program, and the 32-bit driver is not installed");
    }
    fs::write(place("lib/relicgl/i386/libGLX_relicgl.so.0"), "").unwrap();
    run("games/old").assert_failure(126, "cannot run games/old");
    assert_has(&run("env").success(), "lib/relicgl/i386");
}

#[test]
fn save_frame_saves_that_frame_and_stops() {
    let desk = Desk::with_x();
    for case in ["double_buffered", "single_buffered"] {
        let file = format!("{case}.png");
        let output = frames(&desk, &["--save-frame", "3", "--output", &file], case).success();
        assert!(!output.contains("ran to the end"));
        let picture = desk.picture(&file);
        assert_eq!((picture.size, picture.at(0, 0), picture.at(0, 47)), ((64, 48), [255, 0, 0], [0, 0, 3]));
    }
}

#[test]
fn a_frame_that_cannot_be_saved_is_a_failure() {
    let flags = ["--save-frame", "1", "--output", "no/folder.png"];
    frames(&Desk::with_x(), &flags, "double_buffered").assert_failure(1, "cannot save frame 1");
}

#[test]
fn a_program_that_ends_before_the_frame_says_so() {
    let output = frames(&Desk::with_x(), &["--save-frame", "9"], "double_buffered").success();
    assert_has(&output, "frame 9 was not saved: the program ended after 5");
}

#[test]
fn statistics_are_printed_only_when_asked_for() {
    let desk = Desk::with_x();
    assert_has(&frames(&desk, &["--statistics"], "double_buffered").success(), "relicgl statistics:");
    assert_eq!(frames(&desk, &[], "double_buffered").success(), "ran to the end\n");
}

#[test]
fn without_the_static_cache_changed_elements_are_drawn() {
    let desk = Desk::with_x();
    assert_has(&frames(&desk, &[], "change_static_elements").success(), "change not drawn");
    assert_has(&frames(&desk, &["--no-static-cache"], "change_static_elements").success(), "change drawn");
}

#[test]
fn an_unknown_adapter_is_named_and_no_other_is_used() {
    let outcome = frames(&Desk::with_x(), &["--adapter", "no such card"], "double_buffered");
    outcome.assert_failure(1, "no such card");
    assert_eq!(outcome.output.matches("no such card").count(), 1, "{}", outcome.output);
}

#[test]
fn the_manual_page_has_every_flag_and_variable() {
    let (page, desk) = (include_str!("../../install/relicgl.1"), Desk::headless());
    let help = desk.run(desk.command(RELICGL).args(["run", "--help"])).success();
    let flags: Vec<_> = help.split_whitespace().filter_map(|word| word.strip_prefix("--")).collect();
    assert!(flags.contains(&"save-frame"));
    flags.iter().for_each(|flag| assert_has(page, &format!("Fl -{flag}")));
    let variables = include_str!("../../../api/variables.txt").lines().skip(2);
    variables.for_each(|variable| assert_has(page, &format!("Ev {variable}")));
}

#[test]
fn glxinfo_names_relicgl() {
    let desk = Desk::with_x();
    let report = desk.run(&mut desk.relicgl_run(&[], "glxinfo")).success();
    assert_has(&report, "OpenGL renderer string: relicgl");
    assert_has(&report, "GLX version: 1.4");
}

#[test]
fn glxgears_draws_its_three_gears() {
    let desk = Desk::with_x();
    desk.run(&mut desk.relicgl_run(&["--save-frame", "2"], "glxgears")).success();
    let picture = desk.picture("frame.png");
    for channel in 0..3 {
        let is_gear =
            |pixel: &&[u8; 3]| (0..3).all(|other| other == channel || pixel[other] < pixel[channel] / 2);
        assert!(picture.pixels.iter().filter(is_gear).count() > 2000, "no gear of colour {channel}");
    }
}

#[test]
fn a_freeglut_program_with_glu_draws_its_scene() {
    let desk = Desk::with_x();
    let program = compile("tests/c/glut.c", &["-lglut", "-lGLU", "-lGL", "-lX11"]);
    desk.run(&mut desk.relicgl_run(&["--save-frame", "1"], program)).success();
    let picture = desk.picture("frame.png");
    // The default light head on gives 0.04 + 0.8 of the yellow texture.
    let [red, green, blue] = picture.at(100, 100);
    assert!(red.abs_diff(214) <= 2 && green == red && blue == 0, "{red} {green} {blue}");
    // The sphere's radius is 100 / tan 30° / √15 = 44.7 pixels.
    assert_eq!((picture.at(142, 100)[2], picture.at(147, 100)), (0, [0, 0, 255]));
    assert!(picture.pixels.iter().filter(|&&pixel| pixel == [255; 3]).count() > 40, "no text");
}

//! `relicgl info`, the environment that `relicgl run` gives, and what is said of adapters.

use std::{fs, process::Command};

use crate::support::{Desk, Outcome, RELICGL, SYSTEM_GL, assert_has, compile};

const EGL_VENDORS: &str = "__EGL_VENDOR_LIBRARY_FILENAMES";

fn info(desk: &Desk, variables: &[(&str, &str)]) -> Outcome {
    desk.run(desk.command(RELICGL).arg("info").envs(variables.iter().copied()))
}

fn drawing(desk: &Desk, flags: &[&str]) -> Command {
    let mut command = desk.relicgl_run(flags, compile("tests/c/frames.c", SYSTEM_GL));
    command.arg("double_buffered");
    command
}

#[test]
fn info_passes_a_sound_set_up_and_fails_one_with_no_adapter() {
    let desk = Desk::headless();
    let report = info(&desk, &[]).success();
    assert_has(&report, "ok      device");
    assert_has(&report, "DISPLAY is not set");
    info(&desk, &[("VK_ICD_FILENAMES", "/nowhere"), ("VK_DRIVER_FILES", "/nowhere")])
        .assert_failure(1, "Install a Vulkan driver");
}

#[test]
fn info_shows_a_frame_on_the_adapter_that_programs_get() {
    let report = info(&Desk::with_x().imitating("gpu"), &[]).success();
    assert_has(&report, "Imitated GPU (Vulkan, integrated GPU");
    assert_has(&report, "ok      presenting: a window showed a frame of relicgl");
}

#[test]
fn info_fails_if_no_frame_reaches_the_screen() {
    let outcome = info(&Desk::with_x().imitating("instant"), &[]);
    outcome.assert_failure(1, "FAILED  presenting: a frame did not reach the screen");
}

#[test]
fn info_loads_the_vulkan_driver_in_the_environment_of_run() {
    // The dynamic loader lists where it looks for each library.
    let report = info(&Desk::headless(), &[("LD_DEBUG", "libs")]).success();
    assert_has(&report, "relicgl-vendor/libvulkan.so.1");
}

#[test]
fn the_egl_vendors_of_the_system_come_after_relicgl() {
    let desk = Desk::headless();
    let listed = |command: &mut Command| {
        let list = desk.run(command.arg(EGL_VENDORS)).success();
        Vec::from_iter(list.trim().split(':').map(|path| path.rsplit('/').next().unwrap().to_owned()))
    };
    let printing = || desk.relicgl_run(&[], "printenv");
    assert!(listed(&mut printing())[1..].contains(&"50_mesa.json".into()));

    for file in ["50_b.json", "10_a.json", "notes.txt"] {
        fs::write(desk.folder.join(file), "").unwrap();
    }
    let from_folder = listed(printing().env("__EGL_VENDOR_LIBRARY_DIRS", &desk.folder));
    assert_eq!(from_folder, ["egl_vendor.json", "10_a.json", "50_b.json"]);

    let mut nested = desk.relicgl_run(&[], RELICGL);
    nested.args(["run", "printenv"]).env(EGL_VENDORS, "/z.json:/y.json");
    assert_eq!(listed(&mut nested), ["egl_vendor.json", "z.json", "y.json"]);
}

#[test]
fn software_is_mentioned_once_unless_it_was_asked_for() {
    let notices = |desk: &Desk, flags: &[&str]| desk.run(&mut drawing(desk, flags)).software_notices;
    let desk = Desk::with_x();
    let is_software = info(&desk, &[])
        .success()
        .lines()
        .any(|line| line.contains("device:") && line.contains(", software,"));
    assert_eq!(notices(&desk, &[]), usize::from(is_software));
    assert_eq!(notices(&desk, &["--adapter", " "]), 0);
    assert_eq!(notices(&desk.imitating("gpu"), &[]), 0);
}

#[test]
fn nothing_is_printed_for_want_of_a_runtime_folder() {
    let desk = Desk::with_x();
    assert_eq!(desk.run(drawing(&desk, &[]).env_remove("XDG_RUNTIME_DIR")).success(), "ran to the end\n");
    let report = desk.run(desk.command(RELICGL).arg("info").env_remove("XDG_RUNTIME_DIR")).success();
    assert!(!report.contains("XDG_RUNTIME_DIR"), "{report}");
}

//! SDL and GLFW programs under a headless Weston, judged by its screenshots.

use std::{
    fs,
    path::Path,
    process::Command,
    thread,
    time::{Duration, Instant},
};

use crate::{
    port::link,
    support::{Desk, Picture, cases},
    valgrind::IGNORE_LEAKS,
};

const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];
/// Only a failure takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

fn program(desk: &Desk, case: &str) -> Command {
    let sdl = Command::new("sdl2-config").args(["--cflags", "--libs"]).output().expect("SDL 2 is installed");
    let sdl = String::from_utf8(sdl.stdout).unwrap();
    // `cargo xtask test` unpacks GLFW here. Without that, the system's must be one for Wayland.
    let glfw = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("glfw-wayland");
    let glfw = glfw.display();
    let glfw = [format!("-I{glfw}/include"), format!("-L{glfw}/lib"), format!("-Wl,-rpath,{glfw}/lib")];
    let libraries = ["-lglfw", "-lEGL", "-lwayland-egl"];
    let flags = sdl.split_whitespace().chain(glfw.iter().map(String::as_str)).chain(libraries);
    let mut command = desk.relicgl_run(&[], link("tests/c/toolkits.c", &[], &Vec::from_iter(flags)));
    command.arg(case).envs(IGNORE_LEAKS);
    command
}

fn screenshot(desk: &Desk) -> Option<Picture> {
    desk.command("weston-screenshooter").env("XDG_PICTURES_DIR", &desk.folder).output().unwrap();
    let mut names = fs::read_dir(&desk.folder).unwrap().map(|file| file.unwrap().file_name());
    let name = names.find_map(|name| name.into_string().ok().filter(|name| name.ends_with(".png")))?;
    let picture = desk.picture(&name);
    fs::remove_file(desk.folder.join(name)).unwrap();
    Some(picture)
}

/// Whether the screen has the programs' picture at this size, wherever the compositor has put it.
fn has_window(Picture { pixels, .. }: &Picture, (width, height): (usize, usize)) -> bool {
    let halves = pixels.iter().filter(|&pixel| [RED, BLUE].contains(pixel));
    halves.eq([RED, BLUE].iter().flat_map(|color| std::iter::repeat_n(color, width * height / 2)))
}

fn shows_and_resizes(case: &str) {
    let desk = Desk::with_weston();
    let mut command = program(&desk, case);
    thread::scope(|scope| {
        let running = scope.spawn(|| desk.run(&mut command));
        let deadline = Instant::now() + PATIENCE;
        let shown = [((120, 80), "grow"), ((200, 100), "end")].map(|(size, next)| {
            let mut tries = (0..).take_while(|_| Instant::now() < deadline && !running.is_finished());
            let is_shown = tries.any(|_| screenshot(&desk).is_some_and(|screen| has_window(&screen, size)));
            fs::write(desk.folder.join(next), "").unwrap();
            is_shown
        });
        let output = running.join().unwrap().success();
        assert_eq!(shown, [true; 2], "{output}");
        assert!(!output.contains("relicgl: warn") && !output.contains("relicgl: error"), "{output}");
    });
}

fn passes(case: &str) {
    let desk = Desk::with_weston();
    desk.run(&mut program(&desk, case)).success();
}

cases! {
    passes;
    a_frame_keeps_the_size_of_its_first_drawing,
    a_swap_with_no_drawing_takes_a_new_size,
    a_flush_of_the_back_buffer_attaches_nothing,
    the_default_display_has_configs_for_windows,
    a_pixmap_is_a_bad_parameter,
}

#[test]
fn an_sdl_window_is_shown_and_resized() {
    shows_and_resizes("sdl");
}

#[test]
fn a_glfw_window_is_shown_and_resized() {
    shows_and_resizes("glfw");
}

#[test]
fn a_surface_attached_with_relicgl_h_is_shown_by_flushes() {
    shows_and_resizes("sdl_with_relicgl_h");
}

//! Programs that use `relicgl.h`, and how they link.

use std::path::PathBuf;

use crate::{
    support::{Desk, SYSTEM_GL, cases, compile, library},
    valgrind::IGNORE_LEAKS,
};

/// Compiles a program with relicgl after the libraries `before`, and before those `after`.
pub fn link(source: &str, before: &[&str], after: &[&str]) -> PathBuf {
    let library = library();
    let x11 = ["-lX11", "-l:libX11-xcb.so.1"];
    compile(source, &[&["-Wl,--no-as-needed"], before, &[library.to_str().unwrap()], after, &x11].concat())
}

fn run(desk: &Desk, case: &str) -> String {
    desk.run(desk.command(link("tests/c/port.c", &[], &[])).arg(case)).success()
}

cases! {
    |case| run(&Desk::headless(), case);
    a_headless_context_draws_doubles_and_resizes,
    each_flag_gives_its_buffer,
    contexts_share_lists,
    floating_point_traps_do_not_fire,
    bad_calls_fail_with_a_message,
    parallel_threads_each_have_a_headless_context,
    a_context_destroyed_on_another_thread_lasts_until_released,
}

cases! {
    |case| run(&Desk::with_x(), case);
    a_window_shows_indices_through_the_palette,
    an_xcb_window_is_shown_by_present,
}

#[test]
fn a_forked_child_is_refused_with_a_message() {
    let desk = Desk::headless();
    let mut program = desk.command(link("tests/c/port.c", &[], &[]));
    desk.run(program.arg("a_forked_child_is_refused_with_a_message").envs(IGNORE_LEAKS)).success();
}

#[test]
fn commands_with_no_context_are_logged_once() {
    let output = run(&Desk::headless(), "commands_with_no_context");
    assert_eq!(output.matches("no context is current").count(), 1, "{output}");
}

#[test]
fn the_example_saves_its_triangle() {
    let desk = Desk::headless();
    desk.run(&mut desk.command(link("examples/triangle.c", &[], &[]))).success();
    let picture = desk.picture("triangle.png");
    assert_eq!(picture.at(0, 0), [255; 3]);
    // The centre is half way to the blue corner, and the other two share the rest.
    let centre = picture.at(128, 128);
    assert!(
        centre.iter().zip([64, 64, 127]).all(|(actual, expected)| actual.abs_diff(expected) <= 2),
        "{centre:?}"
    );
}

#[test]
fn libgl_after_relicgl_does_no_harm() {
    let desk = Desk::headless();
    desk.run(desk.command(link("tests/c/port.c", &[], &["-lGL"])).arg("contexts_share_lists")).success();
}

#[test]
fn libgl_before_relicgl_is_refused_with_the_cure() {
    let desk = Desk::headless();
    let program = link("tests/c/port.c", &["-lGL"], &[]);
    desk.run(desk.command(program).arg("contexts_share_lists"))
        .assert_failure(3, "put -lrelicgl before -lGL");
}

#[test]
fn a_glx_program_under_run_may_link_relicgl_in_either_order() {
    let desk = Desk::with_x();
    for program in
        [link("tests/c/glx_drawing.c", SYSTEM_GL, &[]), link("tests/c/glx_drawing.c", &[], SYSTEM_GL)]
    {
        desk.run(desk.relicgl_run(&[], program).arg("several_contexts_draw_on_one_window")).success();
    }
}

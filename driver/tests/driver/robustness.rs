//! Ending windows, contexts, connections, threads, the library and the process at awkward moments.

use crate::{
    support::{Desk, SYSTEM_GL, assert_has, cases, compile},
    valgrind::IGNORE_LEAKS,
};

fn run(case: &str) -> String {
    run_with(&[], case)
}

fn run_with(variables: &[(&str, &str)], case: &str) -> String {
    let desk = Desk::with_x();
    let mut command = desk.relicgl_run(&[], compile("tests/c/robustness.c", SYSTEM_GL));
    // With its shaders cached, the Vulkan driver would never start the compiler that exit endangers.
    desk.run(command.arg(case).envs(variables.iter().copied()).env("MESA_SHADER_CACHE_DISABLE", "true"))
        .success()
}

cases! {
    run;
    a_context_and_pbuffer_destroyed_while_current_last_until_released,
    a_context_destroyed_on_another_thread_keeps_working,
    a_thread_that_ends_gives_up_its_context,
    closing_the_display_frees_what_it_made,
    exit_with_work_pending_is_clean,
    exit_while_another_thread_draws_is_clean,
    exit_on_a_thread_that_never_used_gl_is_clean,
    exit_on_the_drawing_thread_is_clean,
    drawing_goes_on_while_the_program_grabs_the_server,
    a_destroyed_window_cannot_be_made_current,
    an_exit_handler_can_still_call_gl,
    an_exit_handler_older_than_the_driver_can_clean_up,
    a_child_forked_before_the_first_context_can_draw,
}

#[test]
fn a_window_destroyed_while_current_leaves_the_context_usable() {
    assert_eq!(run("a_window_destroyed_while_current_leaves_the_context_usable"), "");
}

#[test]
fn signals_are_not_handled_on_the_drivers_threads() {
    assert_has(&run("signals_are_not_handled_on_the_drivers_threads"), "still pending");
}

#[test]
fn a_forked_child_neither_hangs_nor_harms_its_parent() {
    let output = run_with(&IGNORE_LEAKS, "a_forked_child_neither_hangs_nor_harms_its_parent");
    // It is told once, and by its first GL command.
    assert_has(&output, "or exec\ndrew\n");
    assert_eq!(output.matches("a child process cannot").count(), 1, "{output}");
}

#[test]
fn libgl_can_be_unloaded_and_loaded_again() {
    let desk = Desk::with_x();
    desk.run(&mut desk.relicgl_run(&[], compile("tests/c/unload.c", &["-lX11", "-ldl"]))).success();
}

//! Pictures on their way to an X window, through GLX, EGL and `relicgl.h` alike.

use std::process::Command;

use crate::{
    port::link,
    support::{Desk, SYSTEM_GL},
};

const APIS: [&str; 4] = ["glx", "egl", "xlib", "xcb"];

fn command(desk: &Desk, api: &str, case: &str) -> Command {
    println!("through {api}");
    let mut command = desk.relicgl_run(&[], link("tests/c/presenting.c", &[], SYSTEM_GL));
    command.arg(case).env("API", api);
    command
}

/// Runs a case through each API on imitated hardware, and has `check` look at what it prints.
fn through_each(habits: &str, case: &str, check: impl Fn(&str)) {
    let desk = Desk::with_x().imitating(habits);
    for api in APIS {
        check(&desk.run(&mut command(&desk, api, case)).success());
    }
}

fn after<'a>(output: &'a str, label: &str) -> Vec<&'a str> {
    output.lines().filter_map(|line| line.strip_prefix(label)).collect()
}

fn assert_no_warning(output: &str) {
    assert!(!output.contains("relicgl: warn") && !output.contains("relicgl: error"), "{output}");
}

#[test]
fn flushes_wait_for_no_refresh_and_the_last_is_shown() {
    for (case, swaps) in [("flushes_of_a_single_buffer", 0), ("flushes_of_a_front_buffer", 1)] {
        through_each("gpu,vsync,queued,telling", case, |output| {
            assert_eq!(after(output, "frame due ").len(), swaps, "{output}");
        });
    }
}

#[test]
fn a_frame_begins_with_at_most_two_ahead_of_it() {
    through_each("gpu,vsync,telling", "frames_that_tell_when_they_begin", |output| {
        let times = |label| after(output, label).into_iter().map(|time| time.parse::<f64>().unwrap());
        let due = Vec::from_iter(times("frame due "));
        assert_eq!(due.len(), 30, "{output}");
        let is_in_time = |(begins, third_last_due): (f64, &f64)| begins + 1e-5 >= *third_last_due;
        // A new swap chain has no image on the display yet, so it takes one frame more.
        assert!(times("frame begins ").skip(3).zip(&due).skip(1).all(is_in_time), "{output}");
    });
}

#[test]
fn the_swap_chain_has_the_windows_size() {
    through_each("strict-size,telling", "a_resize_between_drawing_and_swapping", |output| {
        assert_eq!(after(output, "swap chain "), ["64 x 48", "200 x 150"]);
    });
}

#[test]
fn drawing_outlives_a_swap_chain_that_loses_the_device() {
    through_each("one-failure", "frames_after_a_resize", |output| {
        assert_eq!(output.matches("the device is open again").count(), 1, "{output}");
    });
}

#[test]
fn a_suboptimal_swap_chain_is_made_again() {
    through_each("suboptimal,telling", "several_frames", |output| {
        assert_eq!(after(output, "swap chain "), ["64 x 48"; 2]);
    });
}

#[test]
fn a_minimised_window_gets_no_swap_chain() {
    through_each("telling", "frames_while_minimised", |output| {
        let (minimised, restored) = output.split_once("restored\n").unwrap();
        assert_eq!([minimised, restored].map(|part| after(part, "swap chain ").len()), [0, 1]);
        assert_no_warning(output);
    });
}

#[test]
fn closing_a_window_prints_no_warning() {
    through_each("gpu,vsync,queued", "a_window_that_closes_amid_frames", assert_no_warning);
}

#[test]
fn windows_of_each_depth_show_their_picture() {
    for (screen, depth) in [(15, "15"), (16, "16"), (24, "24"), (24, "32"), (30, "30")] {
        let desk = Desk::with_x_options(&["-screen", "0", &format!("640x480x{screen}")]);
        for api in APIS {
            desk.run(command(&desk, api, "a_window_of_some_depth").env("DEPTH", depth)).success();
        }
    }
}

#[test]
fn frames_are_put_where_no_swap_chain_can_serve() {
    through_each("gpu,no-dri3,telling", "a_resize_between_drawing_and_swapping", |output| {
        assert!(after(output, "swap chain ").is_empty(), "{output}");
        assert_no_warning(output);
    });
}

#[test]
fn flush_and_finish_are_ordered_with_x() {
    through_each("gpu,vsync,queued", "x_and_gl_take_turns", assert_no_warning);
}

#[test]
fn flush_and_finish_put_queued_frames_before_the_programs_next_request() {
    through_each("gpu,vsync,queued", "x_draws_over_swapped_frames", assert_no_warning);
}

/// With `relicgl.h` the program says when the framebuffer is resized.
#[test]
fn the_first_command_that_draws_sees_a_resize() {
    let desk = Desk::with_x();
    for api in ["glx", "egl"] {
        desk.run(&mut command(&desk, api, "the_first_command_sees_a_resize")).success();
    }
}

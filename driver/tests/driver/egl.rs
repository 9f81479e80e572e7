//! EGL, with no X server and with one.

use crate::support::{Desk, cases};

cases! {
    |case| Desk::headless().case("tests/c/egl.c", case);
    a_pbuffer_needs_no_x_server_and_ignores_swaps,
    a_pbuffer_is_drawn_on_through_its_back_buffer,
    a_surface_has_the_color_space_that_it_asks_for,
    a_surfaceless_context_keeps_objects_for_later,
    the_default_wayland_display_needs_a_compositor,
    configs_sort_by_wanted_color_then_smallest_buffers,
    the_default_renderable_type_finds_configs_but_no_es_context,
    bad_arguments_set_the_errors_of_the_specification,
    what_is_current_on_one_thread_is_refused_to_another,
    what_another_thread_destroys_lasts_until_it_is_released,
    terminate_spares_what_is_current_until_it_is_released,
}

cases! {
    |case| Desk::with_x().case("tests/c/egl.c", case);
    a_window_is_shown_by_a_swap_and_follows_a_resize,
    a_single_buffered_window_is_shown_by_a_flush,
    pixmaps_are_drawn_on_and_copied_to,
    a_destroyed_window_cannot_be_swapped_or_made_current,
    the_x_display_may_close_before_terminate,
}

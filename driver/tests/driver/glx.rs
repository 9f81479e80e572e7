//! GLX 1.4.

use crate::support::{Desk, cases};

cases! {
    |case| Desk::with_x().case("tests/c/glx_configs.c", case);
    the_default_visual_is_double_buffered_with_every_buffer,
    every_true_color_visual_supports_gl,
    a_context_has_the_buffers_of_its_config,
    choose_visual_treats_absent_flags_as_false,
    a_request_that_no_config_meets_gives_none,
    a_config_id_overrides_other_attributes,
    a_config_outlives_its_connection,
    versions_above_1_5_and_other_profiles_are_refused,
    bad_arguments_raise_the_errors_of_the_specification,
}

cases! {
    |case| Desk::with_x().case("tests/c/glx_drawing.c", case);
    the_back_buffer_is_shown_only_by_a_swap,
    a_single_buffered_window_is_shown_by_a_flush,
    x_sees_what_was_drawn_after_wait_gl,
    a_resized_window_has_its_new_size_after_viewport,
    a_resize_is_noticed_without_viewport_and_leaves_it_alone,
    one_context_draws_on_several_windows,
    several_contexts_draw_on_one_window,
    reading_and_drawing_can_use_different_drawables,
    the_largest_pbuffer_is_given_when_asked_for,
    a_pixmap_holds_what_was_drawn_after_wait_gl,
    lists_and_textures_are_shared_only_when_asked,
    each_thread_has_its_own_context,
    copy_context_copies_the_groups_in_its_mask,
    the_three_swap_controls_set_one_interval,
    get_proc_address_finds_the_ext_vertex_array_commands,
    use_x_font_draws_what_the_server_draws,
}

#[test]
fn a_server_with_few_visuals_still_has_every_config() {
    // Without its own GLX, Xvfb makes no extra visuals.
    let desk = Desk::with_x_options(&["-extension", "GLX"]);
    desk.case("tests/c/glx_configs.c", "a_context_has_the_buffers_of_its_config");
}

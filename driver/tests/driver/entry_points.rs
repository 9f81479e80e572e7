//! The `gl*` entry points: EXT_vertex_array's rules, raw memory, errors and conversions.

use crate::support::{Desk, cases, compile, library};

cases! {
    |case| Desk::headless().case("tests/c/array_state.c", case);
    arrays_start_disabled_with_four_floats_and_no_pointer,
    each_array_keeps_its_own_state,
    enable_and_disable_take_the_array_tokens,
    pointer_commands_take_just_their_sizes_and_types,
    a_failed_pointer_command_changes_nothing,
    pointers_and_numbers_have_separate_queries,
    a_failed_draw_draws_nothing,
    giving_an_array_inside_begin_is_no_error,
    an_element_sets_current_values_without_the_vertex_array,
    elements_past_count_are_read_at_each_draw,
    giving_an_array_again_renews_its_static_elements,
    lists_take_array_data_but_not_array_state,
    only_the_client_stack_saves_arrays,
}

cases! {
    |case| Desk::headless().case("tests/c/array_memory.c", case);
    draw_arrays_reads_only_the_drawn_elements,
    draw_elements_reads_only_the_drawn_elements,
    a_loose_index_range_is_not_read,
    pages_between_indexed_elements_are_not_read,
    array_element_reads_only_its_element,
    a_list_reads_only_the_drawn_elements,
    locking_reads_only_the_drawn_elements,
    disabled_arrays_and_empty_draws_read_nothing,
    a_null_array_stops_only_the_draws_that_need_it,
    negative_elements_are_not_read,
    overflowing_ranges_draw_nothing,
}

cases! {
    |case| Desk::headless().case("tests/c/buffers.c", case);
    a_pointer_is_an_offset_while_a_buffer_is_bound,
    mapped_memory_is_the_buffer,
    new_data_or_deletion_ends_a_mapping,
    sharing_contexts_see_one_mapping,
    bad_ranges_of_a_buffer_are_errors,
}

cases! {
    |case| Desk::headless().case("tests/c/commands.c", case);
    the_first_error_stays_until_it_is_read,
    each_context_has_its_own_error,
    begin_refuses_all_but_vertex_commands,
    a_list_raises_its_errors_when_it_runs,
    commands_that_lists_skip_fail_at_once,
    queries_convert_between_types,
    integers_are_scaled_only_where_they_are_colours_or_normals,
    each_spelling_reaches_its_state,
    maps_and_names_come_back_in_the_type_asked_for,
    a_scalar_command_refuses_a_vector_parameter,
    a_vector_is_touched_only_as_far_as_its_parameter_goes,
    an_image_is_touched_only_as_far_as_its_last_pixel,
    selection_and_feedback_fill_the_buffers_given,
    null_pointers_and_negative_counts_are_errors,
}

cases! {
    |case| Desk::headless().case("tests/c/shaders.c", case);
    strings_are_joined_and_texts_are_cut_to_their_room,
    arb_names_reach_the_same_objects,
}

#[test]
fn unsupported_commands_are_logged_once() {
    let output = Desk::headless().case("tests/c/commands.c", "unsupported_commands_are_invalid_operations");
    for name in [
        "glCheckNamedFramebufferStatus ",
        "glGenFragmentShadersATI",
        "glCombinerParameterfNV",
        "of unknown name",
    ] {
        assert_eq!(output.matches(name).count(), 1, "{name} in {output}");
    }
}

#[test]
fn every_listed_command_exists_and_survives_zeros_with_or_without_a_context() {
    let coverage = include_str!("../../../docs/coverage.md");
    let (_, supported) = coverage.split_once("## Extensions").unwrap();
    let names: Vec<_> = supported.split('`').filter(|word| word.starts_with("gl")).collect();
    assert!(names.contains(&"glArrayElementEXT") && names.contains(&"glAccum"));
    let program = compile("tests/c/every_command.c", &[library().to_str().unwrap()]);
    let desk = Desk::headless();
    desk.run(desk.command(program).args(names)).success();
}

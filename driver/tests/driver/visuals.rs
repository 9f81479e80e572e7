//! Asking for visuals, configs and versions as real programs do, and what a refusal says.

use crate::support::{Desk, assert_has, cases};

const PROGRAM: &str = "tests/c/glx_visuals.c";

cases! {
    |case| Desk::with_x().case(PROGRAM, case);
    depth_has_32_bits_only_if_24_are_too_few,
    a_visual_is_srgb_only_if_that_is_asked_for,
    a_list_without_the_rgba_flag_gets_rgba,
    an_unknown_attribute_is_skipped_with_its_value,
    sgix_fbconfig_makes_contexts_and_pixmaps,
}

cases! {
    |case| Desk::with_x().imitating("small-limits").case(PROGRAM, case);
    a_small_device_bounds_pbuffers_and_windows,
}

#[test]
fn a_refused_visual_and_a_refused_version_each_warn_once() {
    let expected = "relicgl: warn: no GLX visual or config suits: the program asked for GLX_DOUBLEBUFFER 1, \
                    GLX_DEPTH_SIZE 16, GLX_SAMPLES 16; relicgl has GLX_SAMPLES 0 or 4\n\
                    relicgl: warn: refusing a context: the program asked for OpenGL 3.3; relicgl has OpenGL 2.1\n";
    assert_eq!(Desk::with_x().case(PROGRAM, "refusals"), expected);
}

#[test]
fn egl_says_that_there_is_no_opengl_es() {
    let output =
        Desk::headless().case("tests/c/egl.c", "the_default_renderable_type_finds_configs_but_no_es_context");
    assert_has(
        &output,
        "EGL_RENDERABLE_TYPE 4, EGL_SURFACE_TYPE 1; relicgl has EGL_RENDERABLE_TYPE 8 (OpenGL, and no OpenGL ES)",
    );
    assert_has(&output, "the program asked for OpenGL ES");
}

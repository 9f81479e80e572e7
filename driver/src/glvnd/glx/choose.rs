//! `glXChooseFBConfig` and `glXChooseVisual`, by table 3.4 of GLX 1.4.

use std::{collections::HashSet, ffi::c_int, ptr};

use x11_dl::xlib::XVisualInfo;

use super::{
    Display, END,
    config::{self, Config, ConfigHandle},
    token::*,
};
use crate::glvnd::{
    Out,
    attributes::{Criterion, Request, Rule::*, Words},
};

const COLOR_SIZES: [i32; 4] = [RED_SIZE, GREEN_SIZE, BLUE_SIZE, ALPHA_SIZE];
const ACCUM_SIZES: [i32; 4] = [ACCUM_RED_SIZE, ACCUM_GREEN_SIZE, ACCUM_BLUE_SIZE, ACCUM_ALPHA_SIZE];

const CRITERIA: &[Criterion] = &[
    (FBCONFIG_ID, DONT_CARE, Exact),
    (BUFFER_SIZE, 0, AtLeast),
    (LEVEL, 0, Exact),
    (DOUBLEBUFFER, DONT_CARE, Exact),
    (STEREO, 0, Exact),
    (AUX_BUFFERS, 0, AtLeast),
    (RED_SIZE, 0, AtLeast),
    (GREEN_SIZE, 0, AtLeast),
    (BLUE_SIZE, 0, AtLeast),
    (ALPHA_SIZE, 0, AtLeast),
    (DEPTH_SIZE, 0, AtLeast),
    (STENCIL_SIZE, 0, AtLeast),
    (ACCUM_RED_SIZE, 0, AtLeast),
    (ACCUM_GREEN_SIZE, 0, AtLeast),
    (ACCUM_BLUE_SIZE, 0, AtLeast),
    (ACCUM_ALPHA_SIZE, 0, AtLeast),
    (SAMPLE_BUFFERS, 0, AtLeast),
    (SAMPLES, 0, AtLeast),
    (RENDER_TYPE, RGBA_BIT, Mask),
    (DRAWABLE_TYPE, WINDOW_BIT, Mask),
    (X_RENDERABLE, DONT_CARE, Exact),
    (X_VISUAL_TYPE, DONT_CARE, Exact),
    (CONFIG_CAVEAT, DONT_CARE, Exact),
    (TRANSPARENT_TYPE, NONE, Exact),
    (FRAMEBUFFER_SRGB_CAPABLE_ARB, DONT_CARE, Exact),
    // These count only for transparent configs, and there are none.
    (TRANSPARENT_INDEX_VALUE, DONT_CARE, Ignored),
    (TRANSPARENT_RED_VALUE, DONT_CARE, Ignored),
    (TRANSPARENT_GREEN_VALUE, DONT_CARE, Ignored),
    (TRANSPARENT_BLUE_VALUE, DONT_CARE, Ignored),
    (TRANSPARENT_ALPHA_VALUE, DONT_CARE, Ignored),
    (MAX_PBUFFER_WIDTH, 0, Ignored),
    (MAX_PBUFFER_HEIGHT, 0, Ignored),
    (MAX_PBUFFER_PIXELS, 0, Ignored),
    (VISUAL_ID, 0, Ignored),
    (USE_GL, 0, Ignored),
    (RGBA, 0, Ignored),
];

/// The configs that match, the best first. None do if the list has an unknown attribute.
fn choose(
    configs: impl Iterator<Item = &'static Config>,
    list: impl Iterator<Item = (i32, i32)>,
) -> Vec<&'static Config> {
    let Some(mut request) = Request::new(CRITERIA, list) else { return Vec::new() };
    request.narrow_to(FBCONFIG_ID);
    if request.wanted(DRAWABLE_TYPE) & WINDOW_BIT == 0 || request.wanted(X_RENDERABLE) == 0 {
        request.ignore(|attribute| attribute == X_VISUAL_TYPE);
    }
    let mut chosen: Vec<_> =
        configs.filter(|config| request.accepts(|name| config.attribute(name))).collect();
    chosen.sort_by_cached_key(|config| {
        let value = |attribute| config.attribute(attribute).unwrap_or(0);
        let more = |sizes: &[i32]| -request.wanted_bits(sizes, |size| config.attribute(size));
        // A depth or accumulation buffer that was not asked for is better absent.
        [
            more(&COLOR_SIZES),
            value(BUFFER_SIZE),
            value(DOUBLEBUFFER),
            value(SAMPLES),
            more(&[DEPTH_SIZE]),
            value(DEPTH_SIZE),
            value(STENCIL_SIZE),
            more(&ACCUM_SIZES),
            value(ACCUM_RED_SIZE),
            value(X_VISUAL_TYPE),
        ]
    });
    // A compositor blends windows of depth 32 with the desktop, which few programs expect.
    chosen.sort_by_key(|config| config.visual.is_some_and(|visual| visual.depth == 32));
    chosen
}

pub extern "C" fn choose_fb_config(
    display: Display,
    screen: c_int,
    list: Words<c_int>,
    count: Out<c_int>,
) -> *mut ConfigHandle {
    count.set(0);
    display.ask(ptr::null_mut(), |client| {
        let all = config::of_screen(client, screen).iter();
        let chosen = if list.is_null() { all.collect() } else { choose(all, list.pairs(END)) };
        config::to_array(&chosen, &count)
    })
}

pub extern "C" fn choose_visual(display: Display, screen: c_int, list: Words<c_int>) -> *mut XVisualInfo {
    display.ask(ptr::null_mut(), |client| {
        let is_flag = |attribute| matches!(attribute, USE_GL | RGBA | DOUBLEBUFFER | STEREO);
        // Without their flags, only single-buffered colour-index visuals count. The buffer size is for
        // colour index alone.
        let given = list.pairs_with_flags(END, |attribute| is_flag(attribute).then_some(1));
        let list = [(RENDER_TYPE, COLOR_INDEX_BIT), (DOUBLEBUFFER, 0)]
            .into_iter()
            .chain(given.map(|pair| if pair.0 == RGBA { (RENDER_TYPE, RGBA_BIT) } else { pair }))
            .chain([(BUFFER_SIZE, 0)]);
        let mut seen = HashSet::new();
        let visuals = (config::of_screen(client, screen).iter())
            .filter(|config| config.visual.is_some_and(|visual| seen.insert(visual.id)));
        choose(visuals, list).first().map_or(ptr::null_mut(), |config| config.visual_info(client))
    })
}

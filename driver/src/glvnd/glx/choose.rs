//! `glXChooseFBConfig` and `glXChooseVisual`, by table 3.4 of GLX 1.4.

use std::{collections::HashSet, ffi::c_int, ptr};

use x11_dl::xlib::XVisualInfo;

use super::{
    Display, END,
    config::{self, Config, ConfigHandle},
    token::*,
};
use crate::{
    buffers::Buffers,
    glvnd::Out,
    wsi::{
        attributes::{Criterion, Request, Rule::*, Words, criteria},
        warn_once,
    },
};

const COLOR_SIZES: [i32; 4] = [RED_SIZE, GREEN_SIZE, BLUE_SIZE, ALPHA_SIZE];
const ACCUM_SIZES: [i32; 4] = [ACCUM_RED_SIZE, ACCUM_GREEN_SIZE, ACCUM_BLUE_SIZE, ACCUM_ALPHA_SIZE];

const CRITERIA: &[Criterion] = criteria![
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

/// The configs that match, the best first.
fn choose(configs: &[&'static Config], mut request: Request) -> Vec<&'static Config> {
    // GLX has such a list match nothing, but programs name other drivers' extensions without looking for them.
    if let Some(attribute) = request.unknown {
        warn_once!("ignoring the unknown attribute {attribute:#x} in a request for a GLX visual or config");
    }
    request.narrow_to(FBCONFIG_ID);
    if request.wanted(DRAWABLE_TYPE) & WINDOW_BIT == 0 || request.wanted(X_RENDERABLE) == 0 {
        request.ignore(|attribute| attribute == X_VISUAL_TYPE);
    }
    let mut chosen: Vec<_> =
        configs.iter().copied().filter(|config| request.accepts(|name| config.attribute(name))).collect();
    if chosen.is_empty() && !configs.is_empty() {
        let offered = |name| configs.iter().filter_map(|config| config.attribute(name)).collect();
        let hint =
            if request.wanted(RENDER_TYPE) == COLOR_INDEX_BIT { " (RGBA, and no colour index)" } else { "" };
        warn_once!("no GLX visual or config suits: {}{hint}", request.explain_refusal("GLX_", offered));
    }
    chosen.sort_by_cached_key(|config| {
        let value = |attribute| config.attribute(attribute).unwrap_or(0);
        let more = |sizes: &[i32]| -request.wanted_bits(sizes, |size| config.attribute(size));
        // A depth or accumulation buffer that was not asked for is better absent.
        [
            config.buffers.intersects(Buffers::DEEP | Buffers::SRGB).into(),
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
        let all = Vec::from_iter(config::of_screen(client, screen));
        let chosen = if list.is_null() { all } else { choose(&all, Request::new(CRITERIA, list.pairs(END))) };
        config::to_array(&chosen, &count)
    })
}

pub extern "C" fn choose_visual(display: Display, screen: c_int, list: Words<c_int>) -> *mut XVisualInfo {
    display.ask(ptr::null_mut(), |client| {
        let is_flag = |attribute| matches!(attribute, USE_GL | RGBA | DOUBLEBUFFER | STEREO);
        let given = Vec::from_iter(list.pairs_with_flags(END, |attribute| is_flag(attribute).then_some(1)));
        // Without its flag, only single-buffered visuals count. The buffer size is for colour index alone.
        let palette = wants_palette(&given).then_some((RENDER_TYPE, COLOR_INDEX_BIT));
        let list = [(DOUBLEBUFFER, 0)].into_iter().chain(palette).chain(given).chain([(BUFFER_SIZE, 0)]);
        let mut seen = HashSet::new();
        let visuals = (config::of_screen(client, screen).iter())
            .filter(|config| config.visual.is_some_and(|visual| seen.insert(visual.id)));
        let chosen = choose(&Vec::from_iter(visuals), Request::new(CRITERIA, list));
        chosen.first().map_or(ptr::null_mut(), |config| config.visual_info(client))
    })
}

/// By GLX, a list without `GLX_RGBA` asks for colour index. Mesa gives it RGBA, and so programs leave the
/// flag out. Those that mean a palette give its size, and may know what to do if there is none.
fn wants_palette(list: &[(i32, i32)]) -> bool {
    let names_colors = |&(attribute, value): &(i32, i32)| {
        value > 0 && (attribute == RGBA || COLOR_SIZES.contains(&attribute))
    };
    !list.iter().any(names_colors)
        && list.iter().any(|&(attribute, bits)| attribute == BUFFER_SIZE && (1..=8).contains(&bits))
}

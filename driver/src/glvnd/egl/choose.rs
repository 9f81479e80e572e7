//! Listing configs, and `eglChooseConfig` by table 3.4 of EGL 1.4.

use std::sync::Arc;

use super::{
    config::Config,
    display::{self, with_session},
    error::{Boolean, Result, boolean, require},
    token::*,
};
use crate::{
    buffers::Buffers,
    glvnd::Out,
    handles::Handle,
    wsi::{
        attributes::{Criterion, DONT_CARE, Request, Rule::*, Words, criteria},
        warn_once,
    },
    x11::XPixmap,
};

const CRITERIA: &[Criterion] = criteria![
    (CONFIG_ID, DONT_CARE, Exact),
    (BUFFER_SIZE, 0, AtLeast),
    (RED_SIZE, 0, AtLeast),
    (GREEN_SIZE, 0, AtLeast),
    (BLUE_SIZE, 0, AtLeast),
    (LUMINANCE_SIZE, 0, AtLeast),
    (ALPHA_SIZE, 0, AtLeast),
    (ALPHA_MASK_SIZE, 0, AtLeast),
    (BIND_TO_TEXTURE_RGB, DONT_CARE, Exact),
    (BIND_TO_TEXTURE_RGBA, DONT_CARE, Exact),
    (COLOR_BUFFER_TYPE, RGB_BUFFER, Exact),
    (CONFIG_CAVEAT, DONT_CARE, Exact),
    (CONFORMANT, 0, Mask),
    (DEPTH_SIZE, 0, AtLeast),
    (LEVEL, 0, Exact),
    (MATCH_NATIVE_PIXMAP, NONE, Ignored),
    (MAX_SWAP_INTERVAL, DONT_CARE, Exact),
    (MIN_SWAP_INTERVAL, DONT_CARE, Exact),
    (NATIVE_RENDERABLE, DONT_CARE, Exact),
    (NATIVE_VISUAL_TYPE, DONT_CARE, Exact),
    (RENDERABLE_TYPE, OPENGL_ES_BIT, Mask),
    (SAMPLE_BUFFERS, 0, AtLeast),
    (SAMPLES, 0, AtLeast),
    (STENCIL_SIZE, 0, AtLeast),
    (SURFACE_TYPE, WINDOW_BIT, Mask),
    (TRANSPARENT_TYPE, NONE, Exact),
    // These count only for transparent configs, and there are none.
    (TRANSPARENT_RED_VALUE, DONT_CARE, Ignored),
    (TRANSPARENT_GREEN_VALUE, DONT_CARE, Ignored),
    (TRANSPARENT_BLUE_VALUE, DONT_CARE, Ignored),
    (MAX_PBUFFER_WIDTH, 0, Ignored),
    (MAX_PBUFFER_HEIGHT, 0, Ignored),
    (MAX_PBUFFER_PIXELS, 0, Ignored),
    (NATIVE_VISUAL_ID, 0, Ignored),
];

/// The attributes that take one of a few values.
const CHOICES: &[(i32, &[i32])] = &[
    (BIND_TO_TEXTURE_RGB, &[FALSE, TRUE]),
    (BIND_TO_TEXTURE_RGBA, &[FALSE, TRUE]),
    (NATIVE_RENDERABLE, &[FALSE, TRUE]),
    (COLOR_BUFFER_TYPE, &[RGB_BUFFER, LUMINANCE_BUFFER]),
    (CONFIG_CAVEAT, &[NONE, SLOW_CONFIG, NON_CONFORMANT_CONFIG]),
    (TRANSPARENT_TYPE, &[NONE, TRANSPARENT_RGB]),
];

/// The array and count that a program passes for a list of configs.
struct Answer {
    array: Out<Handle>,
    capacity: i32,
    count: Out<i32>,
}

impl Answer {
    fn give(&self, configs: &[&Arc<Config>]) -> Result<()> {
        require(!self.count.is_null(), BAD_PARAMETER)?;
        let mut count = configs.len();
        if !self.array.is_null() {
            count = count.min(self.capacity.try_into().unwrap_or(0));
            let handles = configs[..count].iter().map(|config| Arc::as_ptr(config).cast_mut().cast());
            // SAFETY: the program has room for `capacity` handles.
            unsafe { self.array.set_all(handles) };
        }
        self.count.set(count as i32);
        Ok(())
    }
}

pub extern "C" fn get_configs(
    display: Handle,
    array: Out<Handle>,
    capacity: i32,
    count: Out<i32>,
) -> Boolean {
    boolean(|| {
        with_session(display, |session| {
            let mut configs: Vec<_> = session.configs.values().collect();
            configs.sort_by_key(|config| config.id);
            Answer { array, capacity, count }.give(&configs)
        })
    })
}

fn is_valid(request: &Request) -> bool {
    let is_allowed = |&(attribute, allowed): &(i32, &[i32])| {
        request.wanted(attribute) == DONT_CARE || allowed.contains(&request.wanted(attribute))
    };
    request.is_well_formed()
        && [LEVEL, MATCH_NATIVE_PIXMAP].iter().all(|&attribute| request.wanted(attribute) != DONT_CARE)
        && CHOICES.iter().all(is_allowed)
}

pub extern "C" fn choose_config(
    display: Handle,
    list: Words<i32>,
    array: Out<Handle>,
    capacity: i32,
    count: Out<i32>,
) -> Boolean {
    boolean(|| {
        let screen = display::screen(display)?;
        let mut request = Request::new(CRITERIA, list.pairs(NONE));
        if let Some(attribute) = request.unknown {
            warn_once!(
                "refusing a list for eglChooseConfig, as {attribute:#x} is no attribute of EGL 1.4's configs"
            );
            return Err(BAD_ATTRIBUTE);
        }
        require(is_valid(&request), BAD_ATTRIBUTE)?;
        request.narrow_to(CONFIG_ID);
        let suits_pixmap = match request.wanted(MATCH_NATIVE_PIXMAP) {
            NONE | DONT_CARE => true,
            pixmap => screen.as_ref().is_some_and(|screen| {
                screen.sync();
                XPixmap::find(&screen.server, pixmap.cast_unsigned()).is_some_and(|pixmap| pixmap.is_usable())
            }),
        };
        // OpenGL ES 1 is the list's default, and the usual drivers have it in every config, so programs
        // for desktop OpenGL ask for it without meaning to.
        if request.wanted(RENDERABLE_TYPE) & !OPENGL_BIT == OPENGL_ES_BIT {
            request.ignore(|attribute| attribute == RENDERABLE_TYPE);
        }
        if request.wanted(SURFACE_TYPE) & WINDOW_BIT == 0 || screen.is_none() {
            request.ignore(|attribute| attribute == NATIVE_VISUAL_TYPE);
        }
        with_session(display, |session| {
            let accepts =
                |config: &&Arc<Config>| suits_pixmap && request.accepts(|name| config.attribute(name));
            let mut chosen: Vec<_> = session.configs.values().filter(accepts).collect();
            if chosen.is_empty() && suits_pixmap {
                let offered =
                    |name| session.configs.values().filter_map(|config| config.attribute(name)).collect();
                let hint = if request.wanted(RENDERABLE_TYPE) & !OPENGL_BIT > 0 {
                    " (OpenGL, and no OpenGL ES)"
                } else {
                    ""
                };
                warn_once!("no EGL config suits: {}{hint}", request.explain_refusal("EGL_", offered));
            }
            chosen.sort_by_cached_key(|config| {
                let colors = [RED_SIZE, GREEN_SIZE, BLUE_SIZE, ALPHA_SIZE];
                let smaller = [BUFFER_SIZE, SAMPLES, DEPTH_SIZE, STENCIL_SIZE, CONFIG_ID];
                (
                    config.buffers.contains(Buffers::DEEP),
                    -request.wanted_bits(&colors, |size| config.attribute(size)),
                    smaller.map(|name| config.attribute(name)),
                )
            });
            Answer { array, capacity, count }.give(&chosen)
        })
    })
}

pub extern "C" fn get_config_attrib(
    display: Handle,
    config: Handle,
    attribute: i32,
    value: Out<i32>,
) -> Boolean {
    boolean(|| {
        let config = with_session(display, |session| session.config(config))?;
        require(!value.is_null(), BAD_PARAMETER)?;
        value.set(config.attribute(attribute).ok_or(BAD_ATTRIBUTE)?);
        Ok(())
    })
}

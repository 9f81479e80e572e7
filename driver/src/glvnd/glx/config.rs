//! A screen's configs, their visuals and their attributes.

use std::{collections::HashMap, ffi::c_int, ptr, sync::Mutex};

use x11_dl::xlib::XVisualInfo;
use x11rb::protocol::xproto::VisualClass;

use super::{Display, error::Error, token::*};
use crate::{
    buffers::Buffers,
    drawable::max_side,
    glvnd::Out,
    process::lock,
    wsi::{Sizes, rare_subsets, subsets},
    x11::{Client, Visual, xid},
};

/// The handle of a config is its address.
pub type ConfigHandle = *const Config;

pub struct Config {
    pub id: i32,
    pub screen: usize,
    pub buffers: Buffers,
    pub visual: Option<Visual>,
}

struct Screen {
    number: usize,
    visuals: Vec<Visual>,
    configs: &'static [Config],
}

/// Programs use a config on other connections than its own, and after closing that one, so configs are
/// kept for good. Screens with the same visuals have the same ones.
static SCREENS: Mutex<Vec<Screen>> = Mutex::new(Vec::new());

/// All configs of a screen. The first that has a visual is the one that the visual stands for.
pub fn of_screen(client: &Client, screen: c_int) -> &'static [Config] {
    let Some(number) =
        usize::try_from(screen).ok().filter(|&number| number < client.server().screens().len())
    else {
        return &[];
    };
    let visuals = client.server().visuals(number);
    let mut screens = lock(&SCREENS);
    if let Some(screen) = screens.iter().find(|screen| screen.number == number && screen.visuals == visuals) {
        return screen.configs;
    }
    if visuals.is_empty() {
        log::warn!(
            "screen {number} has no true-colour visual of depth 15 or more, so it has no windows for OpenGL"
        );
    }
    let configs = (deal(&visuals).into_iter().zip(1..))
        .map(|((buffers, visual), id)| Config { id, screen: number, buffers, visual })
        .collect::<Vec<_>>()
        .leak();
    screens.push(Screen { number, visuals, configs });
    configs
}

/// Deals the sets of buffers, the richest first, to the visuals of each depth and class. Those that the
/// default visual's kind runs out of visuals for share that one.
fn deal(visuals: &[Visual]) -> Vec<(Buffers, Option<Visual>)> {
    let mut deck = subsets(Buffers::all() - Buffers::COLOR_INDEX - Buffers::DEEP - Buffers::SRGB);
    let optional = Buffers::DOUBLE | Buffers::ALPHA | Buffers::MULTISAMPLE;
    deck.extend([Buffers::DEEP, Buffers::SRGB].into_iter().flat_map(|rare| rare_subsets(rare, optional)));
    // A server with few visuals should still have one of each kind that programs commonly need.
    deck.sort_by_key(|&buffers| !buffers.contains(Buffers::DEPTH | Buffers::STENCIL | Buffers::ACCUM));
    let kind = |visual: &Visual| (visual.depth, u8::from(visual.class));
    let mut dealt = HashMap::new();
    let mut configs = Vec::new();
    for visual in visuals {
        let count = dealt.entry(kind(visual)).or_insert(0);
        let alpha = if visual.depth == 32 { Buffers::ALPHA } else { Buffers::empty() };
        configs.push((deck[*count % deck.len()] | alpha, Some(*visual)));
        *count += 1;
    }
    let default = visuals.first().copied();
    configs.extend(
        deck.iter().skip(default.map_or(0, |visual| dealt[&kind(&visual)])).map(|&left| (left, default)),
    );
    configs
}

/// The config that a visual stands for.
pub fn of_visual(client: &Client, screen: c_int, visual: u32) -> Option<&'static Config> {
    of_screen(client, screen).iter().find(|config| config.visual.is_some_and(|own| own.id == visual))
}

pub fn of_visual_info(client: &Client, info: Option<&XVisualInfo>) -> Result<&'static Config, Error> {
    let info = info.ok_or(Error::Value(0))?;
    of_visual(client, info.screen, xid(info.visualid)).ok_or(Error::Value(xid(info.visualid).cast_signed()))
}

pub fn find(handle: ConfigHandle) -> Result<&'static Config, Error> {
    let screens = lock(&SCREENS);
    let mut configs = screens.iter().flat_map(|screen| screen.configs);
    configs.find(|&config| ptr::eq(config, handle)).ok_or(Error::GlxFbConfig)
}

impl Config {
    pub fn attribute(&self, attribute: i32) -> Option<i32> {
        let sizes = Sizes::of(self.buffers);
        Some(match attribute {
            FBCONFIG_ID => self.id,
            SCREEN => self.screen as i32,
            USE_GL | RGBA => 1,
            RENDER_TYPE => RGBA_BIT,
            DRAWABLE_TYPE => self.drawable_types(),
            DOUBLEBUFFER => self.buffers.contains(Buffers::DOUBLE).into(),
            BUFFER_SIZE => sizes.pixel,
            RED_SIZE | GREEN_SIZE | BLUE_SIZE => sizes.color,
            ALPHA_SIZE => sizes.alpha,
            DEPTH_SIZE => sizes.depth,
            STENCIL_SIZE => sizes.stencil,
            ACCUM_RED_SIZE | ACCUM_GREEN_SIZE | ACCUM_BLUE_SIZE | ACCUM_ALPHA_SIZE => sizes.accum,
            SAMPLE_BUFFERS => sizes.sample_buffers,
            SAMPLES => sizes.samples,
            FRAMEBUFFER_SRGB_CAPABLE_ARB => self.buffers.contains(Buffers::SRGB).into(),
            LEVEL | STEREO | AUX_BUFFERS => 0,
            CONFIG_CAVEAT | TRANSPARENT_TYPE => NONE,
            TRANSPARENT_INDEX_VALUE..=TRANSPARENT_ALPHA_VALUE => 0,
            X_RENDERABLE => self.visual.is_some().into(),
            VISUAL_ID => self.visual.map_or(0, |visual| visual.id.cast_signed()),
            X_VISUAL_TYPE => match self.visual.map(|visual| visual.class) {
                Some(VisualClass::TRUE_COLOR) => TRUE_COLOR,
                Some(_) => DIRECT_COLOR,
                None => NONE,
            },
            MAX_PBUFFER_WIDTH | MAX_PBUFFER_HEIGHT => max_side() as i32,
            MAX_PBUFFER_PIXELS => max_side().pow(2) as i32,
            _ => return None,
        })
    }

    pub fn drawable_types(&self) -> i32 {
        PBUFFER_BIT | self.visual.map_or(0, |_| WINDOW_BIT | PIXMAP_BIT)
    }

    pub fn visual_info(&self, client: &Client) -> *mut XVisualInfo {
        self.visual.map_or(ptr::null_mut(), |visual| client.visual_info(self.screen, visual.id))
    }

    fn answer(&self, attribute: i32, value: &Out<c_int>) -> c_int {
        self.attribute(attribute).map_or(BAD_ATTRIBUTE, |found| {
            value.set(found);
            0
        })
    }
}

/// An array that the program frees with `XFree`, or null if it would be empty.
pub fn to_array(configs: &[&'static Config], count: &Out<c_int>) -> *mut ConfigHandle {
    count.set(0);
    if configs.is_empty() {
        return ptr::null_mut();
    }
    // SAFETY: references and pointers have one layout, and the block is checked and of their size.
    unsafe {
        let array = libc::malloc(size_of_val(configs)).cast::<ConfigHandle>();
        if !array.is_null() {
            array.copy_from_nonoverlapping(configs.as_ptr().cast(), configs.len());
            count.set(configs.len() as c_int);
        }
        array
    }
}

pub extern "C" fn get_fb_configs(display: Display, screen: c_int, count: Out<c_int>) -> *mut ConfigHandle {
    count.set(0);
    display.ask(ptr::null_mut(), |client| to_array(&Vec::from_iter(of_screen(client, screen)), &count))
}

pub extern "C" fn get_fb_config_attrib(
    display: Display,
    config: ConfigHandle,
    attribute: c_int,
    value: Out<c_int>,
) -> c_int {
    display.ask(NO_EXTENSION, |_| find(config).map_or(BAD_VISUAL, |config| config.answer(attribute, &value)))
}

pub extern "C" fn get_visual_from_fb_config(display: Display, config: ConfigHandle) -> *mut XVisualInfo {
    display.ask(ptr::null_mut(), |client| {
        find(config).map_or(ptr::null_mut(), |config| config.visual_info(client))
    })
}

pub extern "C" fn get_config(
    display: Display,
    visual: Option<&XVisualInfo>,
    attribute: c_int,
    value: Out<c_int>,
) -> c_int {
    display.ask(NO_EXTENSION, |client| match of_visual_info(client, visual) {
        Ok(config) => config.answer(attribute, &value),
        Err(_) if attribute == USE_GL => {
            value.set(0);
            0
        }
        Err(_) => BAD_VISUAL,
    })
}

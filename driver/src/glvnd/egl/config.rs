//! EGL configs and their attributes.

use std::sync::Arc;

use super::{platform::Platform, token::*};
use crate::{
    buffers::Buffers,
    drawable::{MAX_SWAP_INTERVAL as LONGEST_INTERVAL, max_side},
    handles::Handles,
    wsi::{Sizes, rare_subsets, subsets},
    x11::Visual,
};

pub struct Config {
    pub id: i32,
    pub buffers: Buffers,
    visual: Option<Visual>,
    pub surface_types: i32,
}

impl Config {
    /// EGL leaves double buffering to the surface, and has no attribute for the accumulation buffer, so
    /// every config has both. All name the screen's first usable visual, but work with any of them.
    pub fn all(platform: &Platform) -> Handles<Arc<Self>> {
        let visual =
            platform.screen().and_then(|screen| screen.server.visuals(screen.number).first().copied());
        let surface_types = match (platform, visual) {
            (Platform::Wayland(_), _) => PBUFFER_BIT | WINDOW_BIT,
            (_, Some(_)) => PBUFFER_BIT | WINDOW_BIT | PIXMAP_BIT,
            (_, None) => PBUFFER_BIT,
        };
        let optional = Buffers::ALPHA | Buffers::DEPTH | Buffers::STENCIL | Buffers::MULTISAMPLE;
        let kinds = subsets(optional)
            .into_iter()
            .chain(rare_subsets(Buffers::DEEP, Buffers::ALPHA | Buffers::MULTISAMPLE));
        let mut configs = Handles::new();
        for (buffers, id) in kinds.zip(1..) {
            let buffers = buffers | Buffers::DOUBLE | Buffers::ACCUM;
            configs.insert(Arc::new(Self { id, buffers, visual, surface_types }), |config| config);
        }
        configs
    }

    pub fn attribute(&self, attribute: i32) -> Option<i32> {
        let sizes = Sizes::of(self.buffers);
        Some(match attribute {
            CONFIG_ID => self.id,
            SURFACE_TYPE => self.surface_types,
            RENDERABLE_TYPE | CONFORMANT => OPENGL_BIT,
            COLOR_BUFFER_TYPE => RGB_BUFFER,
            BUFFER_SIZE => sizes.pixel,
            RED_SIZE | GREEN_SIZE | BLUE_SIZE => sizes.color,
            ALPHA_SIZE => sizes.alpha,
            DEPTH_SIZE => sizes.depth,
            STENCIL_SIZE => sizes.stencil,
            SAMPLE_BUFFERS => sizes.sample_buffers,
            SAMPLES => sizes.samples,
            LUMINANCE_SIZE | ALPHA_MASK_SIZE | LEVEL | BIND_TO_TEXTURE_RGB | BIND_TO_TEXTURE_RGBA => 0,
            TRANSPARENT_RED_VALUE | TRANSPARENT_GREEN_VALUE | TRANSPARENT_BLUE_VALUE => 0,
            NATIVE_RENDERABLE | MIN_SWAP_INTERVAL => 0,
            MAX_SWAP_INTERVAL => LONGEST_INTERVAL as i32,
            CONFIG_CAVEAT | TRANSPARENT_TYPE => NONE,
            NATIVE_VISUAL_ID => self.visual.map_or(0, |visual| visual.id.cast_signed()),
            NATIVE_VISUAL_TYPE => self.visual.map_or(NONE, |visual| u8::from(visual.class).into()),
            MAX_PBUFFER_WIDTH | MAX_PBUFFER_HEIGHT => max_side() as i32,
            MAX_PBUFFER_PIXELS => max_side().pow(2) as i32,
            _ => return None,
        })
    }
}

//! The pixel formats, and their descriptions.

use std::{ffi::c_void, sync::LazyLock};

use windows_sys::Win32::Graphics::OpenGL::*;

use super::{
    error::{Boolean, ERROR_INVALID_PARAMETER, ERROR_INVALID_PIXEL_FORMAT, Result, boolean, call, require},
    token::*,
};
use crate::{
    buffers::Buffers,
    pointer::{In, Out},
    win32::Dc,
    wsi::{Sizes, rare_subsets, subsets},
};

/// Some programs take the first that will do, so the usual and the lean come first.
static FORMATS: LazyLock<Vec<Buffers>> = LazyLock::new(|| {
    let (any, colored) =
        (Buffers::DOUBLE | Buffers::DEPTH | Buffers::STENCIL, Buffers::ALPHA | Buffers::MULTISAMPLE);
    let mut formats = subsets(any | colored | Buffers::ACCUM);
    formats.extend(
        [Buffers::DEEP, Buffers::SRGB].into_iter().flat_map(|it| rare_subsets(it, Buffers::DOUBLE | colored)),
    );
    formats.extend(subsets(any).into_iter().map(|buffers| buffers | Buffers::COLOR_INDEX));
    formats.sort_by_key(|buffers| {
        let unusual = [Buffers::COLOR_INDEX, Buffers::SRGB, Buffers::MULTISAMPLE, Buffers::DEEP]
            .map(|it| buffers.contains(it));
        let lacking = [Buffers::DOUBLE, Buffers::DEPTH].map(|it| !buffers.contains(it));
        (unusual, lacking, buffers.bits().count_ones())
    });
    formats
});

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Format {
    /// From 1.
    pub number: i32,
    pub buffers: Buffers,
}

impl Format {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        FORMATS.iter().zip(1..).map(|(&buffers, number)| Self { number, buffers })
    }

    pub fn find(number: i32) -> Result<Self> {
        Self::all().find(|format| format.number == number).ok_or(ERROR_INVALID_PIXEL_FORMAT)
    }

    /// Its value of an attribute of WGL_ARB_pixel_format.
    pub fn attribute(self, attribute: i32) -> Option<i32> {
        let (sizes, is_indexed) = (Sizes::of(self.buffers), self.buffers.contains(Buffers::COLOR_INDEX));
        let colored = |value| if is_indexed { 0 } else { value };
        let is_double = self.buffers.contains(Buffers::DOUBLE);
        let accum_alpha = if sizes.alpha > 0 { sizes.accum } else { 0 };
        Some(match attribute {
            NUMBER_PIXEL_FORMATS_ARB => FORMATS.len() as i32,
            DRAW_TO_WINDOW_ARB | SUPPORT_OPENGL_ARB | SHARE_DEPTH_ARB | SHARE_STENCIL_ARB
            | SHARE_ACCUM_ARB => 1,
            DRAW_TO_BITMAP_ARB | SUPPORT_GDI_ARB => (!is_double).into(),
            DOUBLE_BUFFER_ARB => is_double.into(),
            ACCELERATION_ARB => FULL_ACCELERATION_ARB,
            SWAP_METHOD_ARB if is_double => SWAP_COPY_ARB,
            SWAP_METHOD_ARB => SWAP_UNDEFINED_ARB,
            PIXEL_TYPE_ARB if is_indexed => TYPE_COLORINDEX_ARB,
            PIXEL_TYPE_ARB => TYPE_RGBA_ARB,
            // Programs compare this with the desktop's depth, so it counts the unused byte too.
            COLOR_BITS_ARB => 8 + colored(24),
            RED_BITS_ARB | GREEN_BITS_ARB | BLUE_BITS_ARB => colored(sizes.color),
            ALPHA_BITS_ARB => sizes.alpha,
            RED_SHIFT_ARB => colored(16),
            GREEN_SHIFT_ARB => colored(8),
            ALPHA_SHIFT_ARB => 3 * sizes.alpha,
            ACCUM_BITS_ARB => 3 * sizes.accum + accum_alpha,
            ACCUM_RED_BITS_ARB | ACCUM_GREEN_BITS_ARB | ACCUM_BLUE_BITS_ARB => sizes.accum,
            ACCUM_ALPHA_BITS_ARB => accum_alpha,
            DEPTH_BITS_ARB => sizes.depth,
            STENCIL_BITS_ARB => sizes.stencil,
            SAMPLE_BUFFERS_ARB => sizes.sample_buffers,
            SAMPLES_ARB => sizes.samples,
            FRAMEBUFFER_SRGB_CAPABLE_ARB => self.buffers.contains(Buffers::SRGB).into(),
            BLUE_SHIFT_ARB | AUX_BUFFERS_ARB | STEREO_ARB | NEED_PALETTE_ARB | NEED_SYSTEM_PALETTE_ARB => 0,
            SWAP_LAYER_BUFFERS_ARB | NUMBER_OVERLAYS_ARB | NUMBER_UNDERLAYS_ARB | TRANSPARENT_ARB => 0,
            TRANSPARENT_RED_VALUE_ARB..=TRANSPARENT_INDEX_VALUE_ARB => 0,
            _ => return None,
        })
    }

    fn descriptor(self) -> PIXELFORMATDESCRIPTOR {
        let bits = |attribute| self.attribute(attribute).unwrap_or(0) as u8;
        let manner = if self.buffers.contains(Buffers::DOUBLE) {
            PFD_DOUBLEBUFFER | PFD_SWAP_COPY | PFD_SUPPORT_COMPOSITION
        } else {
            PFD_DRAW_TO_BITMAP | PFD_SUPPORT_GDI
        };
        PIXELFORMATDESCRIPTOR {
            nSize: size_of::<PIXELFORMATDESCRIPTOR>() as u16,
            nVersion: 1,
            dwFlags: PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | manner,
            iPixelType: if self.buffers.contains(Buffers::COLOR_INDEX) {
                PFD_TYPE_COLORINDEX
            } else {
                PFD_TYPE_RGBA
            },
            cColorBits: bits(COLOR_BITS_ARB),
            cRedBits: bits(RED_BITS_ARB),
            cRedShift: bits(RED_SHIFT_ARB),
            cGreenBits: bits(GREEN_BITS_ARB),
            cGreenShift: bits(GREEN_SHIFT_ARB),
            cBlueBits: bits(BLUE_BITS_ARB),
            cAlphaBits: bits(ALPHA_BITS_ARB),
            cAlphaShift: bits(ALPHA_SHIFT_ARB),
            cAccumBits: bits(ACCUM_BITS_ARB),
            cAccumRedBits: bits(ACCUM_RED_BITS_ARB),
            cAccumGreenBits: bits(ACCUM_GREEN_BITS_ARB),
            cAccumBlueBits: bits(ACCUM_BLUE_BITS_ARB),
            cAccumAlphaBits: bits(ACCUM_ALPHA_BITS_ARB),
            cDepthBits: bits(DEPTH_BITS_ARB),
            cStencilBits: bits(STENCIL_BITS_ARB),
            ..Default::default()
        }
    }
}

/// Gives the number of formats. With no descriptor, that is all it does.
#[unsafe(no_mangle)]
unsafe extern "system" fn wglDescribePixelFormat(
    _: Dc,
    number: i32,
    room: u32,
    descriptor: *mut c_void,
) -> i32 {
    call(0, || {
        if !descriptor.is_null() && room > 0 {
            let mut own = Format::find(number)?.descriptor();
            own.nSize = room.min(own.nSize.into()) as u16;
            // SAFETY: the caller has this much room.
            unsafe { descriptor.copy_from((&raw const own).cast(), own.nSize.into()) };
        }
        Ok(FORMATS.len() as i32)
    })
}

/// The attributes of a format as a whole, for which any layer can be named.
const LAYERLESS: &[i32] = &[
    NUMBER_PIXEL_FORMATS_ARB,
    DRAW_TO_WINDOW_ARB,
    DRAW_TO_BITMAP_ARB,
    NEED_PALETTE_ARB,
    NEED_SYSTEM_PALETTE_ARB,
    SWAP_LAYER_BUFFERS_ARB,
    SWAP_METHOD_ARB,
    NUMBER_OVERLAYS_ARB,
    NUMBER_UNDERLAYS_ARB,
];

fn get_attributes<T: bytemuck::Pod>(
    (number, layer): (i32, i32),
    (count, attributes): (u32, In<i32>),
    values: Out<T>,
    convert: fn(i32) -> T,
) -> Boolean {
    boolean(|| {
        // SAFETY: the caller passes `count` attributes.
        let attributes = unsafe { attributes.slice(count as usize) }.or(Err(ERROR_INVALID_PARAMETER))?;
        let value = |&attribute: &i32| {
            require(layer == 0 || LAYERLESS.contains(&attribute), ERROR_INVALID_PARAMETER)?;
            let format = Format::find(if attribute == NUMBER_PIXEL_FORMATS_ARB { 1 } else { number })?;
            format.attribute(attribute).map(convert).ok_or(ERROR_INVALID_PARAMETER)
        };
        let found = attributes.iter().map(value).collect::<Result<Vec<_>>>()?;
        // SAFETY: the caller has room for as many values.
        unsafe { values.write_all(found.into_iter()) }.or(Err(ERROR_INVALID_PARAMETER))
    })
}

pub extern "system" fn get_integers(
    _: Dc,
    number: i32,
    layer: i32,
    count: u32,
    names: In<i32>,
    values: Out<i32>,
) -> Boolean {
    get_attributes((number, layer), (count, names), values, |value| value)
}

pub extern "system" fn get_floats(
    _: Dc,
    number: i32,
    layer: i32,
    count: u32,
    names: In<i32>,
    values: Out<f32>,
) -> Boolean {
    get_attributes((number, layer), (count, names), values, |value| value as f32)
}

//! Choosing pixel formats, by a descriptor or by the attributes of WGL_ARB_pixel_format.

use windows_sys::Win32::Graphics::OpenGL::*;

use super::{
    error::{Boolean, ERROR_INVALID_PARAMETER, ERROR_INVALID_PIXEL_FORMAT, boolean, call},
    format::Format,
    token::*,
};
use crate::{
    buffers::Buffers,
    pointer::Out,
    win32::Dc,
    wsi::{
        attributes::{Criterion, DONT_CARE, Request, Rule::*, Words, criteria},
        warn_once,
    },
};

/// Windows never refuses a descriptor: it gives the nearest format, and programs rely on that.
#[unsafe(no_mangle)]
unsafe extern "system" fn wglChoosePixelFormat(dc: Dc, descriptor: *const PIXELFORMATDESCRIPTOR) -> i32 {
    call(0, || {
        // SAFETY: the caller passes null or a descriptor, which old compilers may have packed.
        let asked = (!descriptor.is_null()).then(|| unsafe { descriptor.read_unaligned() });
        let wanted = wanted(&asked.ok_or(ERROR_INVALID_PARAMETER)?, dc.is_memory());
        let candidates = Format::all().filter(|format| format.buffers.contains(wanted));
        let nearest = candidates.min_by_key(|format| format.buffers.bits().count_ones());
        nearest.map(|format| format.number).ok_or(ERROR_INVALID_PIXEL_FORMAT)
    })
}

fn wanted(asked: &PIXELFORMATDESCRIPTOR, is_for_memory: bool) -> Buffers {
    let has = |flag| asked.dwFlags & flag != 0;
    let is_for_bitmap = is_for_memory || has(PFD_DRAW_TO_BITMAP) && !has(PFD_DRAW_TO_WINDOW);
    // Only the formats with one buffer serve GDI and bitmaps.
    let prefers_single = has(PFD_DOUBLEBUFFER_DONTCARE) && has(PFD_SUPPORT_GDI | PFD_DRAW_TO_BITMAP);
    let is_indexed = asked.iPixelType == PFD_TYPE_COLORINDEX;
    let accum = asked.cAccumBits | asked.cAccumRedBits | asked.cAccumGreenBits | asked.cAccumBlueBits;
    let wishes = [
        (Buffers::COLOR_INDEX, is_indexed),
        (Buffers::DOUBLE, has(PFD_DOUBLEBUFFER) && !is_for_bitmap && !prefers_single),
        // Each of Microsoft's own formats has a depth buffer, so programs forget to ask for one.
        (Buffers::DEPTH, asked.cDepthBits > 0 || !has(PFD_DEPTH_DONTCARE)),
        (Buffers::STENCIL, asked.cStencilBits > 0),
        (Buffers::DEEP, !is_indexed && asked.cDepthBits > 24),
        (Buffers::ALPHA, !is_indexed && asked.cAlphaBits > 0),
        (Buffers::ACCUM, !is_indexed && accum > 0),
    ];
    wishes.into_iter().filter_map(|(buffer, is_wanted)| is_wanted.then_some(buffer)).collect()
}

const CRITERIA: &[Criterion] = criteria![
    (DRAW_TO_WINDOW_ARB, DONT_CARE, Exact),
    (DRAW_TO_BITMAP_ARB, DONT_CARE, Exact),
    (ACCELERATION_ARB, DONT_CARE, Exact),
    (NEED_PALETTE_ARB, DONT_CARE, Exact),
    (NEED_SYSTEM_PALETTE_ARB, DONT_CARE, Exact),
    (SWAP_LAYER_BUFFERS_ARB, DONT_CARE, Exact),
    (NUMBER_OVERLAYS_ARB, 0, AtLeast),
    (NUMBER_UNDERLAYS_ARB, 0, AtLeast),
    (SUPPORT_GDI_ARB, DONT_CARE, Exact),
    (SUPPORT_OPENGL_ARB, DONT_CARE, Exact),
    (DOUBLE_BUFFER_ARB, DONT_CARE, Exact),
    (STEREO_ARB, DONT_CARE, Exact),
    (PIXEL_TYPE_ARB, DONT_CARE, Exact),
    (COLOR_BITS_ARB, 0, AtLeast),
    (RED_BITS_ARB, 0, AtLeast),
    (GREEN_BITS_ARB, 0, AtLeast),
    (BLUE_BITS_ARB, 0, AtLeast),
    (ALPHA_BITS_ARB, 0, AtLeast),
    (ACCUM_BITS_ARB, 0, AtLeast),
    (ACCUM_RED_BITS_ARB, 0, AtLeast),
    (ACCUM_GREEN_BITS_ARB, 0, AtLeast),
    (ACCUM_BLUE_BITS_ARB, 0, AtLeast),
    (ACCUM_ALPHA_BITS_ARB, 0, AtLeast),
    (DEPTH_BITS_ARB, 0, AtLeast),
    (STENCIL_BITS_ARB, 0, AtLeast),
    (AUX_BUFFERS_ARB, 0, AtLeast),
    (SAMPLE_BUFFERS_ARB, 0, AtLeast),
    (SAMPLES_ARB, 0, AtLeast),
    (FRAMEBUFFER_SRGB_CAPABLE_ARB, DONT_CARE, Exact),
    // Programs ask for an exchange because it is fast, and a swap that keeps the back buffer serves them.
    (SWAP_METHOD_ARB, DONT_CARE, Ignored),
];

pub extern "system" fn choose_by_attributes(
    _: Dc,
    integers: Words<i32>,
    floats: Words<f32>,
    room: u32,
    numbers: Out<i32>,
    count: Out<u32>,
) -> Boolean {
    boolean(|| {
        let floats = floats.pairs(0.0).map(|(attribute, value)| (attribute as i32, value as i32));
        let list = Vec::from_iter(integers.pairs(0).chain(floats));
        // The extension has the shifts, the transparent values and what absent layers share ignored.
        let is_known =
            |&(attribute, _): &(i32, i32)| Format::all().any(|it| it.attribute(attribute).is_some());
        if let Some((attribute, _)) = list.iter().find(|pair| !is_known(pair)) {
            warn_once!("ignoring the unknown attribute {attribute:#x} of a pixel format");
        }
        let request = Request::new(CRITERIA, list.into_iter());
        let suitable =
            Format::all().filter(|format| request.accepts(|attribute| format.attribute(attribute)));
        if suitable.clone().next().is_none() {
            let offered =
                |attribute| Format::all().filter_map(|format| format.attribute(attribute)).collect();
            warn_once!("no pixel format will do: {}", request.explain_refusal("WGL_", offered));
        }
        let found = Vec::from_iter(suitable.map(|format| format.number).take(room as usize));
        count.write(found.len() as u32).or(Err(ERROR_INVALID_PARAMETER))?;
        // SAFETY: the caller has room for as many as it asks for.
        unsafe { numbers.write_all(found.into_iter()) }.or(Err(ERROR_INVALID_PARAMETER))
    })
}

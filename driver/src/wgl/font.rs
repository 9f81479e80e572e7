//! `wglUseFontBitmaps` and `wglUseFontOutlines`: display lists that draw the glyphs of a DC's font.

use std::ops::Range;

use windows_sys::Win32::Graphics::{
    Gdi::{WGL_FONT_LINES, WGL_FONT_POLYGONS},
    OpenGL::GLYPHMETRICSFLOAT,
};

use super::{error::*, solid};
use crate::{
    context,
    font::{self, CODES},
    win32::{self, Dc, Encoding},
    wsi::warn_once,
};

fn codes(first: u32, count: u32) -> Result<Range<u32>> {
    first.checked_add(count).filter(|_| count <= CODES).map(|end| first..end).ok_or(ERROR_INVALID_PARAMETER)
}

fn compile(body: impl FnOnce(&mut relicgl::Context) -> relicgl::Result<()>) -> Result<()> {
    context::with_gl(body).ok_or(ERROR_INVALID_HANDLE)?.or(Err(ERROR_INVALID_OPERATION))
}

macro_rules! font_calls {
    ($bitmaps:ident, $outlines:ident, $encoding:expr) => {
        #[unsafe(no_mangle)]
        extern "system" fn $bitmaps(dc: Dc, first: u32, count: u32, base: u32) -> Boolean {
            boolean(|| {
                let glyphs =
                    win32::glyphs(dc, $encoding, codes(first, count)?).ok_or(ERROR_INVALID_HANDLE)?;
                compile(|gl| font::compile_bitmaps(gl, base, &glyphs))
            })
        }

        #[unsafe(no_mangle)]
        unsafe extern "system" fn $outlines(
            dc: Dc,
            first: u32,
            count: u32,
            base: u32,
            deviation: f32,
            extrusion: f32,
            format: u32,
            metrics: *mut GLYPHMETRICSFLOAT,
        ) -> Boolean {
            boolean(|| {
                let found = use_outlines(
                    (dc, $encoding),
                    codes(first, count)?,
                    base,
                    [deviation, extrusion],
                    format,
                )?;
                for (place, found) in found.into_iter().enumerate().filter(|_| !metrics.is_null()) {
                    // SAFETY: the caller has room for the metrics of `count` glyphs.
                    unsafe { metrics.add(place).write_unaligned(found) };
                }
                Ok(())
            })
        }
    };
}

font_calls!(wglUseFontBitmapsA, wglUseFontOutlinesA, Encoding::Ansi);
font_calls!(wglUseFontBitmapsW, wglUseFontOutlinesW, Encoding::Wide);

fn use_outlines(
    (dc, encoding): (Dc, Encoding),
    codes: Range<u32>,
    base: u32,
    [deviation, extrusion]: [f32; 2],
    format: u32,
) -> Result<Vec<GLYPHMETRICSFLOAT>> {
    let draw = match format {
        WGL_FONT_LINES => solid::draw_lines,
        WGL_FONT_POLYGONS => solid::draw_polygons,
        _ => return Err(ERROR_INVALID_PARAMETER),
    };
    require(deviation >= 0.0 && extrusion >= 0.0, ERROR_INVALID_PARAMETER)?;
    let outlines = win32::outlines(dc, encoding, codes, deviation).ok_or(ERROR_INVALID_HANDLE);
    let outlines =
        outlines.inspect_err(|_| warn_once!("wglUseFontOutlines needs a DC with a TrueType font"))?;
    compile(|gl| {
        font::compile(gl, base, &outlines, |gl, outline| {
            draw(gl, &outline.contours, extrusion)?;
            gl.translate([outline.metrics.gmfCellIncX, outline.metrics.gmfCellIncY, 0.0])
        })
    })?;
    Ok(outlines.iter().map(|outline| outline.as_ref().map(|it| it.metrics).unwrap_or_default()).collect())
}

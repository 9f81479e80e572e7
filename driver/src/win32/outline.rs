//! The glyphs of a DC's TrueType font as contours, in ems.

use std::ops::Range;

use lyon_tessellation::{
    geom::{CubicBezierSegment, QuadraticBezierSegment},
    math::{Point, point},
};
use windows_sys::Win32::Graphics::{
    Gdi::*,
    OpenGL::{GLYPHMETRICSFLOAT, POINTFLOAT},
};

use super::gdi::{Dc, Encoding, Scratch, describe};

pub struct Outline {
    pub metrics: GLYPHMETRICSFLOAT,
    /// Closed, with no point repeated.
    pub contours: Vec<Vec<Point>>,
}

/// An outline for each code, or `None` if the font of `dc` has none. Curves become lines that stray from them
/// by at most `deviation`, or by one of the font's own units if that is more.
pub fn outlines(
    dc: Dc,
    encoding: Encoding,
    codes: Range<u32>,
    deviation: f32,
) -> Option<Vec<Option<Outline>>> {
    let (mut scratch, mut metrics) = (Scratch::with_font_of(dc)?, OUTLINETEXTMETRICW::default());
    // SAFETY: it writes no more than the size that it is given.
    unsafe { GetOutlineTextMetricsW(scratch.dc.raw(), size_of_val(&metrics) as u32, &mut metrics) };
    let em = i16::try_from(metrics.otmEMSquare).ok().filter(|&em| em > 0)?;
    // SAFETY: it is plain data.
    let font: LOGFONTW = unsafe { describe(dc.selected(OBJ_FONT)) }?;
    // At this size a pixel is one of the font's units, so nothing is rounded.
    let font = LOGFONTW { lfHeight: (-em).into(), lfWidth: 0, lfEscapement: 0, lfOrientation: 0, ..font };
    // SAFETY: the description is whole.
    scratch.adopt(unsafe { CreateFontIndirectW(&font) })?;
    let unit = 1.0 / f32::from(em);
    Some(codes.map(|code| outline(scratch.dc, encoding, code, unit, deviation.max(unit))).collect())
}

fn outline(dc: Dc, encoding: Encoding, code: u32, unit: f32, tolerance: f32) -> Option<Outline> {
    const FORMAT: u32 = GGO_NATIVE | GGO_UNHINTED;
    let (metrics, bytes) = dc.glyph(encoding, code, FORMAT, &mut [])?;
    let mut words = vec![0; bytes.div_ceil(4)];
    dc.glyph(encoding, code, FORMAT, &mut words)?;
    let origin = metrics.gmptGlyphOrigin;
    let metrics = GLYPHMETRICSFLOAT {
        gmfBlackBoxX: metrics.gmBlackBoxX as f32 * unit,
        gmfBlackBoxY: metrics.gmBlackBoxY as f32 * unit,
        gmfptGlyphOrigin: POINTFLOAT { x: origin.x as f32 * unit, y: origin.y as f32 * unit },
        gmfCellIncX: f32::from(metrics.gmCellIncX) * unit,
        gmfCellIncY: f32::from(metrics.gmCellIncY) * unit,
    };
    Some(Outline { metrics, contours: contours(&words, unit, tolerance)? })
}

/// Each contour is its length in bytes, a type, its first point and its curves. Each curve is its kind and
/// count in one word, and its points. Coordinates have 16 bits after the point.
fn contours(mut words: &[i32], unit: f32, tolerance: f32) -> Option<Vec<Vec<Point>>> {
    let place = |&[x, y]: &[i32; 2]| point(x as f32, y as f32) * (unit / 65536.0);
    let mut contours = Vec::new();
    while let Some(&bytes) = words.first() {
        let (&[_, _, x, y], mut curves) = words.split_off(..bytes as usize / 4)?.split_first_chunk()?;
        let mut contour = vec![place(&[x, y])];
        while let Some(&head) = curves.split_off_first() {
            let (kind, count) = (head as u32 & 0xFFFF, (head as u32 >> 16) as usize);
            let points = Vec::from_iter(curves.split_off(..2 * count)?.as_chunks().0.iter().map(place));
            flatten(kind, &points, tolerance, &mut contour)?;
        }
        contour.dedup();
        if contour.first() == contour.last() {
            contour.pop();
        }
        contours.extend((contour.len() >= 3).then_some(contour));
    }
    Some(contours)
}

fn flatten(kind: u32, points: &[Point], tolerance: f32, contour: &mut Vec<Point>) -> Option<()> {
    match kind {
        TT_PRIM_QSPLINE => {
            for (number, pair) in points.windows(2).enumerate() {
                // Between two control points, the curve passes half way.
                let to = if number + 2 == points.len() { pair[1] } else { pair[0].lerp(pair[1], 0.5) };
                let curve = QuadraticBezierSegment { from: *contour.last()?, ctrl: pair[0], to };
                curve.for_each_flattened(tolerance, &mut |line| contour.push(line.to));
            }
        }
        TT_PRIM_CSPLINE => {
            for &[ctrl1, ctrl2, to] in points.as_chunks().0 {
                let curve = CubicBezierSegment { from: *contour.last()?, ctrl1, ctrl2, to };
                curve.for_each_flattened(tolerance, &mut |line| contour.push(line.to));
            }
        }
        _ => contour.extend(points),
    }
    Some(())
}

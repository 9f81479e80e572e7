//! The glyphs of a DC's font as bitmaps. They are drawn and read back, which serves raster fonts too.

use std::{ops::Range, ptr, slice};

use windows_sys::Win32::{Foundation::SIZE, Graphics::Gdi::*};

use super::gdi::{Dc, Encoding, Header, Scratch};
use crate::font::Glyph;

/// Glyphs are cut off at this distance from their origin.
const LONGEST_REACH: i32 = 4096;

/// A square of one bit a pixel, with the origin of its text in the middle.
struct Canvas {
    scratch: Scratch,
    bits: *mut u8,
    reach: usize,
    row_bytes: usize,
    /// What a text's extent has beyond its advance, in a raster font that is made bold or italic.
    overhang: i32,
}

/// A glyph for each code, or `None` if `dc` has no font.
pub fn glyphs(dc: Dc, encoding: Encoding, codes: Range<u32>) -> Option<Vec<Option<Glyph>>> {
    let mut canvas = Canvas::new(dc)?;
    Some(codes.map(|code| canvas.draw(encoding, code.try_into().ok()?)).collect())
}

impl Canvas {
    fn new(like: Dc) -> Option<Self> {
        let (mut scratch, mut metrics) = (Scratch::with_font_of(like)?, TEXTMETRICW::default());
        let (dc, mut bits) = (scratch.dc.raw(), ptr::null_mut());
        // SAFETY: the metrics are writable.
        (unsafe { GetTextMetricsW(dc, &mut metrics) } != 0).then_some(())?;
        // A font can be slanted or turned.
        let reach = metrics.tmHeight.saturating_add(metrics.tmMaxCharWidth).clamp(1, LONGEST_REACH);
        let mut header = Header::new([2 * reach as u32; 2], 1).with_colors(&[0, 0xFF_FFFF]);
        // SAFETY: the header is whole, and the rest are handles and numbers.
        unsafe {
            scratch.adopt(CreateDIBSection(
                dc,
                header.raw(),
                DIB_RGB_COLORS,
                &mut bits,
                ptr::null_mut(),
                0,
            ))?;
            SetTextColor(dc, 0xFF_FFFF);
            SetBkMode(dc, TRANSPARENT as i32);
            SetTextAlign(dc, TA_BASELINE);
        }
        let (row_bytes, overhang) = (header.row_bytes(), metrics.tmOverhang);
        Some(Self { scratch, bits: bits.cast(), reach: reach as usize, row_bytes, overhang })
    }

    fn draw(&mut self, encoding: Encoding, code: u16) -> Option<Glyph> {
        let (dc, middle, mut extent) = (self.scratch.dc.raw(), self.reach as i32, SIZE::default());
        let (length, both) = (2 * self.reach * self.row_bytes, code.to_be_bytes());
        let bytes = &both[usize::from(both[0] == 0)..];
        // SAFETY: each text has its length. The bits are the canvas's own, and GDI is done with them once flushed.
        let bits = unsafe {
            self.bits.write_bytes(0, length);
            let is_drawn = match encoding {
                Encoding::Ansi => {
                    let (text, count) = (bytes.as_ptr(), bytes.len() as i32);
                    GetTextExtentPoint32A(dc, text, count, &mut extent) != 0
                        && TextOutA(dc, middle, middle, text, count) != 0
                }
                Encoding::Wide => {
                    GetTextExtentPoint32W(dc, &code, 1, &mut extent) != 0
                        && TextOutW(dc, middle, middle, &code, 1) != 0
                }
            };
            GdiFlush();
            is_drawn.then(|| slice::from_raw_parts(self.bits, length))?
        };
        // A font's own bitmaps can be narrower than its outlines, from which the extent may come.
        let own = self.scratch.dc.glyph(encoding, code.into(), GGO_BITMAP, &mut []);
        let advance = own.map(|(metrics, _)| [metrics.gmCellIncX, metrics.gmCellIncY].map(f32::from));
        Some(self.crop(bits, advance.unwrap_or([(extent.cx - self.overhang) as f32, 0.0])))
    }

    /// The part that has ink, to whole bytes.
    fn crop(&self, bits: &[u8], advance: [f32; 2]) -> Glyph {
        let inked = bits.iter().enumerate().filter(|&(_, &byte)| byte != 0).map(|(place, _)| place);
        let span = |of: &dyn Fn(usize) -> usize| {
            let places = inked.clone().map(of);
            places.clone().min().zip(places.max()).map_or(0..0, |(first, last)| first..last + 1)
        };
        let (columns, rows) = (span(&|place| place % self.row_bytes), span(&|place| place / self.row_bytes));
        let reach = self.reach as f32;
        Glyph {
            size: (8 * columns.len() as u16, rows.len() as u16),
            origin: (reach - 8.0 * columns.start as f32, rows.end as f32 - reach),
            advance,
            bits: rows
                .rev()
                .flat_map(|row| &bits[row * self.row_bytes..][columns.clone()])
                .copied()
                .collect(),
        }
    }
}

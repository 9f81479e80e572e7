//! The glyphs of a core X font, drawn by the server and read back.

use std::ops::Range;

use anyhow::Result;
use x11rb::protocol::xproto::{
    Charinfo, ConnectionExt, CreateGCAux, GcontextWrapper, ImageFormat, PixmapWrapper, QueryFontReply,
    Rectangle,
};

use super::server::Server;
use crate::font::Glyph;

/// A glyph for each code, or `None` where the font has none. It fails if `font` is not a font.
pub fn glyphs(server: &Server, font: u32, codes: Range<i32>) -> Result<Vec<Option<Glyph>>> {
    let connection = &server.connection;
    let info = connection.query_font(font)?.reply()?;
    let (low, high) = (info.min_bounds, info.max_bounds);
    let extent = |from: i16, to: i16| (i32::from(to) - i32::from(from)).clamp(1, 0x7FE0) as u16;
    // Rows of a multiple of 32 pixels have no padding, whatever the server's image format.
    let width = extent(low.left_side_bearing, high.right_side_bearing).next_multiple_of(32);
    let height = extent(high.descent.saturating_neg(), high.ascent);

    let screen = &server.screens()[server.default_screen];
    let canvas = PixmapWrapper::create_pixmap(connection, screen.root_depth, screen.root, width, height)?;
    let canvas_id = canvas.pixmap();
    let pen = |color| {
        GcontextWrapper::create_gc(connection, canvas_id, &CreateGCAux::new().foreground(color).font(font))
    };
    let (paper, ink) = (pen(0)?, pen(1)?);

    let draw = |code: u16, metrics: Charinfo| -> Result<Glyph> {
        let side =
            |from: i16, to: i16, most: u16| (i32::from(to) - i32::from(from)).clamp(0, most.into()) as u16;
        let size = (
            side(metrics.left_side_bearing, metrics.right_side_bearing, width),
            side(metrics.descent.saturating_neg(), metrics.ascent, height),
        );
        let left = metrics.left_side_bearing.saturating_neg();
        connection.poly_fill_rectangle(
            canvas_id,
            paper.gcontext(),
            &[Rectangle { x: 0, y: 0, width, height }],
        )?;
        // One text item: a count, a shift, and the two bytes of the code.
        let [row, column] = code.to_be_bytes();
        connection.poly_text16(canvas_id, ink.gcontext(), left, metrics.ascent, &[1, 0, row, column])?;
        let image =
            connection.get_image(ImageFormat::Z_PIXMAP, canvas_id, 0, 0, width, height, 1)?.reply()?;
        let bits = pack(&image.data, (width.into(), height.into()), (size.0.into(), size.1.into()));
        Ok(Glyph {
            size,
            // GLX puts the raster position one row below the text's baseline.
            origin: (left.into(), f32::from(metrics.descent) - 1.0),
            advance: [metrics.character_width.into(), 0.0],
            bits,
        })
    };
    codes
        .map(|code| {
            let found = u16::try_from(code).ok().and_then(|code| Some((code, metrics(&info, code)?)));
            found.map(|(code, metrics)| draw(code, metrics)).transpose()
        })
        .collect()
}

/// Turns the top left corner of an image of whole-byte pixels into a GL bitmap.
fn pack(image: &[u8], (width, height): (usize, usize), (columns, rows): (usize, usize)) -> Vec<u8> {
    let pixel_bytes = (image.len() / (width * height)).max(1);
    let row_bytes = columns.div_ceil(8);
    let mut bits = vec![0; row_bytes * rows];
    for (y, row) in image.chunks(width * pixel_bytes).take(rows).enumerate() {
        for (x, pixel) in row.chunks(pixel_bytes).take(columns).enumerate() {
            if pixel.iter().any(|&byte| byte != 0) {
                bits[(rows - 1 - y) * row_bytes + x / 8] |= 0x80 >> (x % 8);
            }
        }
    }
    bits
}

/// A font's characters are a matrix by their two bytes, or one run if it has a single row.
fn metrics(font: &QueryFontReply, code: u16) -> Option<Charinfo> {
    let (row, column) = if font.max_byte1 == 0 { (0, code) } else { ((code >> 8) as u8, code & 0xFF) };
    let columns = font.min_char_or_byte2..=font.max_char_or_byte2;
    if !(font.min_byte1..=font.max_byte1).contains(&row) || !columns.contains(&column) {
        return None;
    }
    if font.char_infos.is_empty() {
        return Some(font.max_bounds);
    }
    let index = usize::from(row - font.min_byte1) * columns.len() + usize::from(column - columns.start());
    // The protocol marks a missing character by metrics that are all zero.
    font.char_infos.get(index).copied().filter(|glyph| {
        [
            glyph.left_side_bearing,
            glyph.right_side_bearing,
            glyph.character_width,
            glyph.ascent,
            glyph.descent,
        ] != [0; 5]
    })
}

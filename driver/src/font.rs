//! Display lists that draw the glyphs of a window system's font.

use relicgl::{ClientArrays, ClientAttribs, Context, ListMode, Result, StoreParam};

/// A font has at most this many codes.
pub const CODES: u32 = 0x1_0000;

/// The arguments of a `glBitmap`.
pub struct Glyph {
    pub size: (u16, u16),
    pub origin: (f32, f32),
    pub advance: [f32; 2],
    /// Bottom row first, high bit first, each row padded to a byte.
    pub bits: Vec<u8>,
}

/// How a [`Glyph`] holds its bits.
const LAYOUT: [(StoreParam, i32); 5] = [
    (StoreParam::UnpackAlignment, 1),
    (StoreParam::UnpackLsbFirst, 0),
    (StoreParam::UnpackRowLength, 0),
    (StoreParam::UnpackSkipPixels, 0),
    (StoreParam::UnpackSkipRows, 0),
];

/// Makes a list of each bitmap, from the name `base` on. GL refuses only inside `glBegin` or `glNewList`.
pub fn compile_bitmaps(gl: &mut Context, base: u32, glyphs: &[Option<Glyph>]) -> Result<()> {
    let mut stack = ClientArrays::default();
    gl.push_client_attrib(&mut stack, ClientAttribs::PIXEL_STORE)?;
    let stored = LAYOUT.into_iter().try_for_each(|(parameter, value)| gl.pixel_store(parameter, value));
    let compiled = stored.and_then(|()| {
        compile(gl, base, glyphs, |gl, Glyph { size, origin, advance, bits }| {
            gl.bitmap([size.0.into(), size.1.into()], (*origin).into(), *advance, Some(bits))
        })
    });
    gl.pop_client_attrib(&mut stack).and(compiled)
}

/// Makes a list of what `draw` does for each glyph, and an empty one where the font has none.
pub fn compile<G>(
    gl: &mut Context,
    base: u32,
    glyphs: &[Option<G>],
    draw: impl Fn(&mut Context, &G) -> Result<()>,
) -> Result<()> {
    let names = (0..).map(|offset| base.wrapping_add(offset));
    // Old programs pass a base of 0, though no list can have that name.
    for (name, glyph) in names.zip(glyphs).filter(|(name, _)| *name != 0) {
        gl.new_list(name, ListMode::Compile)?;
        let drawn = glyph.as_ref().map_or(Ok(()), |glyph| draw(gl, glyph));
        gl.end_list().and(drawn)?;
    }
    Ok(())
}

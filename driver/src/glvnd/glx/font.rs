//! `glXUseXFont`: display lists that draw the glyphs of an X font.

use std::ffi::c_int;

use relicgl::{ClientArrays, ClientAttribs, Context, ListMode, StoreParam};
use x11rb::protocol::glx as request;

use super::{Xid, context::current_client, error::Error};
use crate::{
    context, process,
    x11::{self, Client, Glyph, xid},
};

/// A font has at most this many codes.
const CODES: i32 = 0x1_0000;

/// How a [`Glyph`] holds its bits.
const LAYOUT: [(StoreParam, i32); 5] = [
    (StoreParam::UnpackAlignment, 1),
    (StoreParam::UnpackLsbFirst, 0),
    (StoreParam::UnpackRowLength, 0),
    (StoreParam::UnpackSkipPixels, 0),
    (StoreParam::UnpackSkipRows, 0),
];

pub extern "C" fn use_x_font(font: Xid, first: c_int, count: c_int, list_base: c_int) {
    process::enter((), || {
        if let Some(client) = current_client()
            && let Err(error) = use_font(&client, xid(font), first, count, list_base.cast_unsigned())
        {
            error.raise(&client, request::USE_X_FONT_REQUEST);
        }
    });
}

fn use_font(client: &Client, font: u32, first: i32, count: i32, list_base: u32) -> Result<(), Error> {
    if count > CODES {
        return Err(Error::Value(count));
    }
    client.sync();
    let codes = first..first.saturating_add(count);
    let glyphs = x11::glyphs(client.server(), font, codes).or(Err(Error::Font(font)))?;
    let compiled = context::with_gl(|gl| {
        let mut stack = ClientArrays::default();
        gl.push_client_attrib(&mut stack, ClientAttribs::PIXEL_STORE)?;
        let compiled = compile(gl, glyphs, list_base);
        gl.pop_client_attrib(&mut stack).and(compiled)
    });
    // GL refuses only inside `glBegin` or `glNewList`.
    compiled.unwrap_or(Ok(())).or(Err(Error::GlxContextState))
}

fn compile(gl: &mut Context, glyphs: Vec<Option<Glyph>>, list_base: u32) -> relicgl::Result<()> {
    LAYOUT.into_iter().try_for_each(|(parameter, value)| gl.pixel_store(parameter, value))?;
    let names = (0..).map(|offset| list_base.wrapping_add(offset));
    // Old programs pass a base of 0, though no list can have that name.
    for (name, glyph) in names.zip(glyphs).filter(|(name, _)| *name != 0) {
        gl.new_list(name, ListMode::Compile)?;
        let drawn = glyph.map_or(Ok(()), |Glyph { size, origin, advance, bits }| {
            gl.bitmap([size.0.into(), size.1.into()], origin.into(), [advance, 0.0], Some(&bits))
        });
        gl.end_list().and(drawn)?;
    }
    Ok(())
}

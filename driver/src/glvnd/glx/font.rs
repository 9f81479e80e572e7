//! `glXUseXFont`: display lists that draw the glyphs of an X font.

use std::ffi::c_int;

use x11rb::protocol::glx as request;

use super::{Xid, context::current_client, error::Error};
use crate::{
    context,
    font::{CODES, compile_bitmaps},
    process,
    x11::{self, Client, xid},
};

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
    if count > CODES.cast_signed() {
        return Err(Error::Value(count));
    }
    client.sync();
    let codes = first..first.saturating_add(count);
    let glyphs = x11::glyphs(client.server(), font, codes).or(Err(Error::Font(font)))?;
    let compiled = context::with_gl(|gl| compile_bitmaps(gl, list_base, &glyphs));
    compiled.unwrap_or(Ok(())).or(Err(Error::GlxContextState))
}

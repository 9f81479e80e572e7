//! The commands for compressed images, which only the C driver offers.

use super::Context;
use crate::{Error, ImageTarget, Result};

#[doc(hidden)]
impl Context {
    /// `glCompressedTexImage`. There are no specific compressed formats, so this fails as GL 1.3
    /// has it fail for any other. `tex_image` takes the generic ones.
    pub fn compressed_tex_image(&mut self, format: u32) -> Result<()> {
        self.compiled(move |gl| {
            gl.check_outside_begin().and(Err(Error::InvalidEnum { what: "compressed format", token: format }))
        })
    }

    /// `glGetCompressedTexImage`. No image is compressed, so this fails as GL 1.3 has it fail.
    pub fn get_compressed_tex_image(&self, target: ImageTarget, level: usize) -> Result<()> {
        self.check_outside_begin()?;
        self.place(target, level).and(Err(Error::InvalidOperation("the image is not compressed")))
    }
}

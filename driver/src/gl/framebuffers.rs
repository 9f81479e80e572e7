//! Framebuffer objects and renderbuffers.

use relicgl::{
    AttachmentParam, AttachmentPoint, Error, FramebufferTarget, ImageTarget, RenderbufferFormat,
    RenderbufferParam, Result, limits::DRAW_BUFFERS,
};

use super::parameters::Answer;
use super::{Compiled, In, Out, arg};
use crate::current::GlContext;
use crate::generated::token;

fn check_target(token: u32) -> Result<()> {
    if token == token::RENDERBUFFER {
        Ok(())
    } else {
        Err(Error::InvalidEnum { what: "renderbuffer target", token })
    }
}

impl GlContext {
    pub fn draw_buffers(&mut self, count: usize, buffers: In<u32>) -> Compiled {
        // SAFETY: the command reads `count` tokens. One more than the limit is enough to be refused.
        let tokens = unsafe { buffers.slice(count.min(DRAW_BUFFERS + 1)) }?;
        let buffers = tokens.iter().map(|&token| arg(token)).collect::<Result<Vec<_>>>()?;
        Ok(self.gl.draw_buffers(&buffers))
    }

    pub fn bind_renderbuffer(&mut self, target: u32, name: u32) -> Result<()> {
        check_target(target).and_then(|()| self.gl.bind_renderbuffer(name))
    }

    pub fn renderbuffer_storage(
        &mut self,
        target: u32,
        format: RenderbufferFormat,
        size: [u32; 2],
    ) -> Result<()> {
        self.renderbuffer_storage_multisample(target, 0, format, size)
    }

    pub fn renderbuffer_storage_multisample(
        &mut self,
        target: u32,
        samples: u32,
        format: RenderbufferFormat,
        size: [u32; 2],
    ) -> Result<()> {
        check_target(target).and_then(|()| self.gl.renderbuffer_storage(samples, format, size))
    }

    pub fn get_renderbuffer_parameter(
        &self,
        target: u32,
        name: RenderbufferParam,
        result: Out<impl Answer>,
    ) -> Result<()> {
        check_target(target)?;
        result.answer(self.gl.get_renderbuffer_parameter(name)?)
    }

    pub fn check_framebuffer_status(&self, target: FramebufferTarget) -> Result<u32> {
        Ok(self.gl.check_framebuffer_status(target)?.to_gl())
    }

    pub fn framebuffer_renderbuffer(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        kind: u32,
        name: u32,
    ) -> Result<()> {
        if name != 0 {
            check_target(kind)?;
        }
        self.gl.framebuffer_renderbuffer(target, point, name)
    }

    pub fn framebuffer_texture_1d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: u32,
        name: u32,
        level: usize,
    ) -> Result<()> {
        self.gl.framebuffer_texture(target, point, image_target(image, name, 1)?, name, level, 0)
    }

    pub fn framebuffer_texture_2d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: u32,
        name: u32,
        level: usize,
    ) -> Result<()> {
        self.gl.framebuffer_texture(target, point, image_target(image, name, 2)?, name, level, 0)
    }

    pub fn framebuffer_texture_3d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: u32,
        name: u32,
        level: usize,
        layer: i32,
    ) -> Result<()> {
        image_target(image, name, 3)
            .and_then(|_| self.framebuffer_texture_layer(target, point, name, level, layer))
    }

    pub fn framebuffer_texture_layer(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        name: u32,
        level: usize,
        layer: i32,
    ) -> Result<()> {
        self.gl.framebuffer_texture(target, point, ImageTarget::Texture3D, name, level, layer as u32)
    }

    pub fn get_framebuffer_attachment_parameter(
        &self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        name: AttachmentParam,
        result: Out<impl Answer>,
    ) -> Result<()> {
        result.answer(self.gl.get_framebuffer_attachment_parameter(target, point, name)?)
    }
}

/// The token is ignored where no texture is named.
fn image_target(token: u32, name: u32, dimensions: usize) -> Result<ImageTarget> {
    let image: ImageTarget = if name == 0 { ImageTarget::Texture2D } else { arg(token)? };
    if name == 0 || image.dimensions() == dimensions {
        return Ok(image);
    }
    Err(Error::InvalidOperation("the texture target has other dimensions than the command"))
}

//! Framebuffer objects, and their attachments.

use std::ops::Range;

use super::Context;
use crate::error::{check_enum, check_operation, check_value};
use crate::framebuffer_object::{Attached, Channels, DEPTH, ObjectHandle, STENCIL};
use crate::pixel::Storage;
use crate::texture::{ColorFormat, Slot};
use crate::{
    AttachmentParam, AttachmentPoint, Error, FramebufferStatus, FramebufferTarget, ImageTarget, Result,
    TextureTarget, token,
};

impl AttachmentPoint {
    /// Its places in an object.
    fn points(self) -> Result<Range<usize>> {
        check_enum(
            self as usize <= Self::DepthStencil as usize,
            "attachment point of an object",
            self.to_gl(),
        )?;
        Ok(if self == Self::DepthStencil { DEPTH..STENCIL + 1 } else { self as usize..self as usize + 1 })
    }
}

impl Context {
    /// `glGenFramebuffers`: fills `names` with unused names.
    pub fn gen_framebuffers(&mut self, names: &mut [u32]) -> Result<()> {
        self.check_outside_begin()?;
        self.objects.lock().framebuffers.generate_into(names)
    }

    /// `glDeleteFramebuffers`. Where one is bound, the context's own framebuffer takes its place.
    pub fn delete_framebuffers(&mut self, names: &[u32]) -> Result<()> {
        self.check_outside_begin()?;
        for &name in names {
            let Some(object) = self.objects.lock().framebuffers.remove(name) else { continue };
            self.store_drawn_object();
            for bound in [&mut self.bindings.draw, &mut self.bindings.read] {
                bound.take_if(|bound| *bound == object);
            }
            self.retarget();
        }
        Ok(())
    }

    /// `glIsFramebuffer`
    pub fn is_framebuffer(&self, name: u32) -> Result<bool> {
        self.check_outside_begin()?;
        Ok(self.objects.lock().framebuffers.get(name).is_some())
    }

    /// `glBindFramebuffer`. The name 0 stands for the context's own [`Framebuffer`](crate::Framebuffer).
    ///
    /// ```
    /// # use relicgl::*;
    /// # let mut gl = Context::headless(4, 4)?;
    /// let (flat, blank) = (ImageTarget::Texture2D, Pixels::none(PixelFormat::Rgba, PixelType::UnsignedByte));
    /// gl.bind_texture(TextureTarget::Texture2D, 7)?;
    /// gl.tex_image(flat, 0, InternalFormat::Rgba, [64, 64], 0, blank)?;
    /// gl.bind_framebuffer(FramebufferTarget::DrawAndRead, 1)?;
    /// gl.framebuffer_texture(FramebufferTarget::Draw, AttachmentPoint::Color0, flat, 7, 0, 0)?;
    /// assert_eq!(gl.check_framebuffer_status(FramebufferTarget::Draw)?, FramebufferStatus::Complete);
    /// gl.clear(Buffers::COLOR)?;
    /// gl.bind_framebuffer(FramebufferTarget::DrawAndRead, 0)?;
    /// # Ok::<(), Error>(())
    /// ```
    pub fn bind_framebuffer(&mut self, target: FramebufferTarget, name: u32) -> Result<()> {
        self.check_outside_begin()?;
        check_operation(name == 0 || !self.config.color_index, "framebuffer objects hold no colour indices")?;
        let find = || {
            self.objects
                .lock()
                .framebuffers
                .get_or_insert(name, || ObjectHandle::new(name, *self.device.abilities()))
                .clone()
        };
        let object = (name != 0).then(find);
        let choose = |kept: FramebufferTarget, bound: &Option<_>| {
            if target == kept { bound.clone() } else { object.clone() }
        };
        let draw = choose(FramebufferTarget::Read, &self.bindings.draw);
        let read = choose(FramebufferTarget::Draw, &self.bindings.read);
        if (&draw, &read) != (&self.bindings.draw, &self.bindings.read) {
            self.store_drawn_object();
            (self.bindings.draw, self.bindings.read) = (draw, read);
            self.forget_shared();
            self.retarget();
        }
        Ok(())
    }

    /// `glCheckFramebufferStatus`
    pub fn check_framebuffer_status(&self, target: FramebufferTarget) -> Result<FramebufferStatus> {
        self.check_outside_begin()?;
        Ok(match self.bound_object(target) {
            Some(object) => object.lock().examine().err().unwrap_or(FramebufferStatus::Complete),
            None if self.surfaces.is_some() => FramebufferStatus::Complete,
            None => FramebufferStatus::Undefined,
        })
    }

    /// `glFramebufferRenderbuffer`. The name 0 leaves the point empty.
    pub fn framebuffer_renderbuffer(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        name: u32,
    ) -> Result<()> {
        let renderbuffer = self.objects.lock().renderbuffers.get(name).cloned();
        check_operation(name == 0 || renderbuffer.is_some(), "no renderbuffer has that name")?;
        self.attach_image(target, point, renderbuffer.map(Attached::Renderbuffer))
    }

    /// `glFramebufferTexture1D`, `2D` and `3D`, and `glFramebufferTextureLayer`. `layer` is a slice of a
    /// 3D texture, and otherwise 0. The name 0 leaves the point empty.
    pub fn framebuffer_texture(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: ImageTarget,
        name: u32,
        level: usize,
        layer: u32,
    ) -> Result<()> {
        if name == 0 {
            return self.attach_image(target, point, None);
        }
        let texture = self.objects.lock().textures.get(name).cloned();
        let texture = texture.ok_or(Error::InvalidOperation("no texture has that name"))?;
        check_enum(!image.is_proxy(), "target that holds an image", image.to_gl())?;
        check_operation(texture.target() == image.texture(), "the texture is of another target")?;
        image.texture().check_level(level, self.device.abilities())?;
        let layers =
            if image == ImageTarget::Texture3D { self.device.abilities().largest_3d_side } else { 1 };
        check_value(layer < layers, "layer", layer as i32, "one that a texture of this target can have")?;
        let slot = Slot { face: image.face(), level };
        self.attach_image(target, point, Some(Attached::Texture { texture, slot, layer }))
    }

    fn attach_image(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: Option<Attached>,
    ) -> Result<()> {
        self.check_outside_begin()?;
        let object = self.bound_object(target).cloned();
        let object = object.ok_or(Error::InvalidOperation("no framebuffer object is bound"))?;
        let points = point.points()?;
        self.store_drawn_object();
        points.for_each(|point| object.lock().attach(point, image.clone()));
        self.retarget();
        Ok(())
    }

    /// Takes the images that are gone off the objects that are bound. Others keep theirs.
    pub(super) fn detach_from_bound(&mut self, is_gone: impl Fn(&Attached) -> bool) {
        for object in [self.bindings.draw.clone(), self.bindings.read.clone()].into_iter().flatten() {
            if object.lock().has(&is_gone) {
                self.store_drawn_object();
                object.lock().detach(&is_gone);
                self.retarget();
            }
        }
    }

    fn bound_object(&self, target: FramebufferTarget) -> Option<&ObjectHandle> {
        if target == FramebufferTarget::Read { &self.bindings.read } else { &self.bindings.draw }.as_ref()
    }

    /// `glGetFramebufferAttachmentParameter`
    pub fn get_framebuffer_attachment_parameter(
        &self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        parameter: AttachmentParam,
    ) -> Result<u32> {
        self.check_outside_begin()?;
        let Some(object) = self.bound_object(target).map(ObjectHandle::lock) else {
            let channels = self.own_channels(target, point)?;
            return answer(channels.map(|channels| (None, channels)), point, parameter);
        };
        let points = point.points()?;
        let attached = object.attached(points.start);
        check_operation(attached == object.attached(points.end - 1), "depth and stencil have other images")?;
        let channels = |it: &Attached| it.describe().map(|image| image.channels).unwrap_or_default();
        answer(attached.map(|it| (Some(it), channels(it))), point, parameter)
    }

    /// Those of a buffer of the context's own framebuffer, if it has that.
    fn own_channels(&self, target: FramebufferTarget, point: AttachmentPoint) -> Result<Option<Channels>> {
        use AttachmentPoint::*;
        check_enum(point.points().is_err(), "buffer of the context's own framebuffer", point.to_gl())?;
        let Some(surfaces) = &self.surfaces else { return Ok(None) };
        let config = surfaces[usize::from(target == FramebufferTarget::Read)].canvas.config();
        let is_color = point == FrontLeft || point == BackLeft && config.double_buffered;
        let (depth, stencil) = (point == OwnDepth && config.depth, point == OwnStencil && config.stencil);
        Ok((is_color || depth || stencil).then_some(Channels {
            color: is_color.then_some(config.color_format()),
            depth,
            stencil,
        }))
    }
}

/// `found` is what is at the point, with no attachment if it is a buffer of the context's own.
fn answer(
    found: Option<(Option<&Attached>, Channels)>,
    point: AttachmentPoint,
    parameter: AttachmentParam,
) -> Result<u32> {
    use AttachmentParam::*;
    let Some((attached, channels)) = found else {
        return check_operation(matches!(parameter, ObjectType | ObjectName), "nothing is attached there")
            .map(|()| 0);
    };
    Ok(match (parameter, attached) {
        (ObjectType, None) => token::FRAMEBUFFER_DEFAULT,
        (ObjectType, Some(Attached::Renderbuffer(_))) => token::RENDERBUFFER,
        (ObjectType, Some(Attached::Texture { .. })) => token::TEXTURE,
        (ObjectName, Some(Attached::Renderbuffer(renderbuffer))) => renderbuffer.name(),
        (ObjectName, Some(Attached::Texture { texture, .. })) => texture.name(),
        (TextureLevel, Some(Attached::Texture { slot, .. })) => slot.level as u32,
        (TextureLayer, Some(Attached::Texture { layer, .. })) => *layer,
        (TextureCubeMapFace, Some(Attached::Texture { texture, slot, .. })) => match texture.target() {
            TextureTarget::CubeMap => token::TEXTURE_CUBE_MAP_POSITIVE_X + slot.face as u32,
            _ => 0,
        },
        (ObjectName | TextureLevel | TextureLayer | TextureCubeMapFace, _) => {
            return Err(Error::InvalidEnum {
                what: "parameter for this attachment",
                token: parameter.to_gl(),
            });
        }
        (ComponentType, _) => match point {
            AttachmentPoint::Stencil | AttachmentPoint::OwnStencil => token::INDEX,
            _ => channels.color.map_or(token::UNSIGNED_NORMALIZED, ColorFormat::component_type),
        },
        (ColorEncoding, _) if channels.color.is_some_and(|it| it.storage == Storage::Srgb) => token::SRGB_EXT,
        (ColorEncoding, _) => token::LINEAR,
        (size, _) => channels.bits()[size as usize - RedSize as usize],
    })
}

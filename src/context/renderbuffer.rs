//! Renderbuffers.

use super::Context;
use crate::draw::Stale;
use crate::error::check_value;
use crate::framebuffer_object::{Attached, Renderbuffer};
use crate::limits::SAMPLES;
use crate::{Error, RenderbufferFormat, RenderbufferParam, Result};

impl Context {
    /// `glGenRenderbuffers`: fills `names` with unused names.
    pub fn gen_renderbuffers(&mut self, names: &mut [u32]) -> Result<()> {
        self.check_outside_begin()?;
        self.objects.lock().renderbuffers.generate_into(names)
    }

    /// `glDeleteRenderbuffers`. Each leaves the framebuffer objects that are bound.
    pub fn delete_renderbuffers(&mut self, names: &[u32]) -> Result<()> {
        self.check_outside_begin()?;
        for &name in names {
            let Some(deleted) = self.objects.lock().renderbuffers.remove(name) else { continue };
            self.bindings.renderbuffer.take_if(|bound| *bound == deleted);
            self.detach_from_bound(|it| matches!(it, Attached::Renderbuffer(it) if *it == deleted));
        }
        Ok(())
    }

    /// `glIsRenderbuffer`
    pub fn is_renderbuffer(&self, name: u32) -> Result<bool> {
        self.check_outside_begin()?;
        Ok(self.objects.lock().renderbuffers.get(name).is_some())
    }

    /// `glBindRenderbuffer`
    pub fn bind_renderbuffer(&mut self, name: u32) -> Result<()> {
        self.check_outside_begin()?;
        let find =
            || self.objects.lock().renderbuffers.get_or_insert(name, || Renderbuffer::new(name)).clone();
        self.bindings.renderbuffer = (name != 0).then(find);
        Ok(())
    }

    /// `glRenderbufferStorage`, and with `samples` `glRenderbufferStorageMultisample`. Any number of
    /// samples but 0 gives [`SAMPLES`].
    pub fn renderbuffer_storage(
        &mut self,
        samples: u32,
        format: impl Into<RenderbufferFormat>,
        size: [u32; 2],
    ) -> Result<()> {
        let renderbuffer = self.bound_renderbuffer()?.clone();
        check_value(samples <= SAMPLES, "samples", samples, "0 to 4")?;
        let side = size[0].max(size[1]);
        check_value(side <= self.device.largest_side(), "renderbuffer size", side, "at most the limit")?;
        self.store_drawn_object();
        self.stale |= Stale::TEXTURES;
        renderbuffer.lock().define(format.into(), size, samples > 0, self.device.abilities())
    }

    /// `glGetRenderbufferParameter`
    pub fn get_renderbuffer_parameter(&self, parameter: RenderbufferParam) -> Result<u32> {
        let storage = self.bound_renderbuffer()?.lock();
        Ok(match parameter {
            RenderbufferParam::Width => storage.size[0],
            RenderbufferParam::Height => storage.size[1],
            RenderbufferParam::InternalFormat => storage.format.to_gl(),
            RenderbufferParam::Samples => u32::from(storage.is_multisampled) * SAMPLES,
            size => storage.channels().bits()[size as usize - RenderbufferParam::RedSize as usize],
        })
    }

    fn bound_renderbuffer(&self) -> Result<&Renderbuffer> {
        self.check_outside_begin()?;
        self.bindings.renderbuffer.as_ref().ok_or(Error::InvalidOperation("no renderbuffer is bound"))
    }
}

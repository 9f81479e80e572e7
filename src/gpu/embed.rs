//! Sharing a device and textures with a program that uses wgpu 31.

use super::executor::{Encoding, Executor};
use super::{Device, Gpu, planes};
use crate::error::check_operation;
use crate::record::resource::Canvas;
use crate::{Context, Error, Result};

impl Device {
    /// Draws on a wgpu program's own device, which needs baseline WebGPU's limits and no feature.
    /// Pictures pass through [`Context::copy_to_wgpu`] and [`Context::copy_from_wgpu`].
    pub fn from_wgpu(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        let enough = wgpu::Limits::defaults().check_limits(&device.limits());
        check_operation(enough, "the device's limits are below baseline WebGPU's")?;
        Self::start(Gpu { device: device.clone(), queue: queue.clone() }, None)
    }

    /// Runs `job` on the render thread, and fails if wgpu refused any of it.
    fn run_job<R: Send + 'static>(
        &self,
        job: impl FnOnce(&mut Executor) -> Result<R> + Send + 'static,
    ) -> Result<R> {
        let result = self.try_call(job);
        self.take_fault()?;
        result.ok_or(Error::InvalidOperation("wgpu refused the texture"))
    }
}

impl Context {
    /// Puts the picture that is being drawn into level 0 of `texture`, top row first, stretched to
    /// fit. Its bytes are not converted, even for an sRGB format. The texture needs
    /// `RENDER_ATTACHMENT`. The work is on the queue when this returns.
    pub fn copy_to_wgpu(&mut self, texture: &wgpu::Texture) -> Result<()> {
        let (canvas, view) = self.exchange_with(texture, wgpu::TextureUsages::RENDER_ATTACHMENT)?;
        let (side, palette) = (self.picture_side(), self.draw_surface()?.framebuffer.palette());
        self.device.run_job(move |executor| {
            executor.submit(|Executor { gpu, utilities, .. }, Encoding { encoder, .. }| {
                let picture = planes::readable(gpu, encoder, &canvas, side)?;
                utilities.flip(gpu, encoder, &picture, &view, palette.as_ref(), !canvas.config().alpha)
            })
        })
    }

    /// Replaces the picture that is being drawn with `texture`'s, so that GL can draw over what the
    /// program has submitted. The texture needs `TEXTURE_BINDING`.
    pub fn copy_from_wgpu(&mut self, texture: &wgpu::Texture) -> Result<()> {
        check_operation(!self.config.color_index, "colours cannot be drawn as indices")?;
        let (canvas, view) = self.exchange_with(texture, wgpu::TextureUsages::TEXTURE_BINDING)?;
        let sides = self.drawn_sides();
        self.device.run_job(move |executor| {
            executor.submit(|Executor { gpu, utilities, .. }, Encoding { encoder, .. }| {
                let colors = planes::sized(gpu, encoder, &canvas)?.drawable(gpu, encoder, sides, true)?;
                colors.iter().try_for_each(|color| utilities.flip(gpu, encoder, &view, color, None, false))
            })
        })
    }

    fn exchange_with(
        &mut self,
        texture: &wgpu::Texture,
        usage: wgpu::TextureUsages,
    ) -> Result<(Canvas, wgpu::TextureView)> {
        self.check_outside_begin()?;
        let is_color =
            matches!(texture.format().sample_type(None, None), Some(wgpu::TextureSampleType::Float { .. }));
        let is_flat =
            texture.dimension() == wgpu::TextureDimension::D2 && texture.depth_or_array_layers() == 1;
        check_operation(
            is_color && is_flat && texture.sample_count() == 1,
            "the texture must be 2D colour with one layer and sample",
        )?;
        check_operation(texture.usage().contains(usage), "the texture lacks the usage that the copy needs")?;
        let canvas = self.draw_surface()?.canvas.clone();
        self.submit();
        // On the render thread, wgpu's refusal of a destroyed texture is an error and not a panic.
        let texture = texture.clone();
        let level_0 = wgpu::TextureViewDescriptor { mip_level_count: Some(1), ..Default::default() };
        Ok((canvas, self.device.run_job(move |_| Ok(texture.create_view(&level_0)))?))
    }
}

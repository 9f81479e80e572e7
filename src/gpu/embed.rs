//! Sharing a device and textures with a program that uses wgpu 31.

use super::executor::Executor;
use super::{Device, Gpu, needs, planes};
use crate::error::check_operation;
use crate::record::resource::{Canvas, Palette, ResidentTexture};
use crate::record::{Side, Sides};
use crate::{Error, InternalFormat, Result, TextureTarget};

impl Device {
    /// Draws on a wgpu program's own device, which needs no feature. wgpu's default limits are enough, and
    /// so are its downlevel ones with 7 storage buffers to a stage; the log names any that is too low.
    /// Pictures pass through [`copy_to_wgpu`](crate::Context::copy_to_wgpu) and
    /// [`copy_from_wgpu`](crate::Context::copy_from_wgpu).
    pub fn from_wgpu(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        if let Err(shortfalls) = needs::check(&device.limits()) {
            log::error!("cannot use the device: {shortfalls}");
            return Err(Error::InvalidOperation("the device's limits are below what relicgl needs"));
        }
        Self::start(Gpu { device: device.clone(), queue: queue.clone(), is_baseline: false }, None)
    }

    pub(crate) fn export_picture(
        &self,
        canvas: Canvas,
        side: Side,
        palette: Option<Palette>,
        texture: &wgpu::Texture,
    ) -> Result<()> {
        let view = self.view_of(texture, wgpu::TextureUsages::RENDER_ATTACHMENT, Some(1))?;
        self.run_job(move |executor| {
            executor.run_passes(|gpu, encoder, utilities| {
                let picture = planes::readable(gpu, encoder, &canvas, side)?;
                utilities.flip(gpu, encoder, &picture, &view, palette.as_ref(), !canvas.config().alpha)
            })
        })
    }

    pub(crate) fn import_picture(&self, canvas: Canvas, sides: Sides, texture: &wgpu::Texture) -> Result<()> {
        let view = self.view_of(texture, wgpu::TextureUsages::TEXTURE_BINDING, Some(1))?;
        self.run_job(move |executor| {
            executor.run_passes(|gpu, encoder, utilities| {
                let colors =
                    planes::sized(gpu, encoder, &canvas)?.drawable(gpu, encoder, utilities, sides, true)?;
                colors
                    .iter()
                    .flatten()
                    .try_for_each(|color| utilities.flip(gpu, encoder, &view, color, None, false))
            })
        })
    }

    /// A handle to the program's texture itself, with its format as GL names it.
    pub(crate) fn share_texture(
        &self,
        target: TextureTarget,
        texture: &wgpu::Texture,
    ) -> Result<(ResidentTexture, InternalFormat)> {
        use wgpu::{TextureFormat as Format, TextureUsages as Usage};
        let format = match texture.format() {
            Format::Rgba8Unorm => InternalFormat::Rgba8,
            Format::Rgba8UnormSrgb => InternalFormat::Srgb8Alpha8,
            Format::Rgba16Float => InternalFormat::Rgba16F,
            Format::Rgba32Float => InternalFormat::Rgba32F,
            _ => {
                return Err(Error::InvalidOperation(
                    "the texture must be Rgba8Unorm, Rgba8UnormSrgb, Rgba16Float or Rgba32Float",
                ));
            }
        };
        let view = self.view_of(texture, Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST, None)?;
        let (size, levels) = ([texture.width(), texture.height(), 1], texture.mip_level_count());
        let resident = ResidentTexture {
            is_shared: true,
            ..ResidentTexture::new(target, size, levels, format.storage())
        };
        resident.backing.get_or_insert_with(|| view);
        Ok((resident, format))
    }

    fn view_of(
        &self,
        texture: &wgpu::Texture,
        usage: wgpu::TextureUsages,
        mip_level_count: Option<u32>,
    ) -> Result<wgpu::TextureView> {
        let is_color =
            matches!(texture.format().sample_type(None, None), Some(wgpu::TextureSampleType::Float { .. }));
        let is_flat =
            texture.dimension() == wgpu::TextureDimension::D2 && texture.depth_or_array_layers() == 1;
        check_operation(
            is_color && is_flat && texture.sample_count() == 1,
            "the texture must be 2D colour with one layer and sample",
        )?;
        check_operation(texture.usage().contains(usage), "the texture lacks a usage that the command needs")?;
        // On the render thread, wgpu's refusal of a destroyed texture is an error and not a panic.
        let texture = texture.clone();
        let levels = wgpu::TextureViewDescriptor { mip_level_count, ..Default::default() };
        self.run_job(move |_| Ok(texture.create_view(&levels)))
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

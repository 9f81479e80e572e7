//! Drawing images and bitmaps at the raster position.

use std::ops::Range;

use glam::Vec2;

use super::Context;
use crate::draw::{Picture, Stale};
use crate::error::{check_operation, check_value};
use crate::limits::{IMAGE_PIXELS, IMAGE_SIZE};
use crate::memory::{allocate, collect};
use crate::pixel::{ClientImage, DepthStencil, IMAGE, Kind, Storage, Unpacker};
use crate::record::key::Features;
use crate::record::pixels::{Region, Source, Staged};
use crate::rect::Rect;
use crate::texture::ColorFormat;
use crate::wait::wait;
use crate::{CopyType, Pixels, RenderMode, Result, token};

/// Keeps a bitmap at a whole-numbered position from falling a pixel short through rounding.
const BITMAP_NUDGE: f32 = 1e-3;

const BAND_WORDS: u32 = 1 << 15;
/// An image is staged in parts of this size, as textures with sides that every device allows.
const STAGED_WORDS: u32 = 1 << 20;
const STAGED_SIDE: u32 = 2048;

fn check_size(size: [u32; 2]) -> Result<()> {
    size.into_iter()
        .try_for_each(|side| check_value(side <= IMAGE_SIZE, "image size", side, "at most 32768"))?;
    let pixels = u64::from(size[0]) * u64::from(size[1]);
    check_value(pixels <= IMAGE_PIXELS, "pixels in the image", pixels as f64, "at most 2^26")
}

impl Context {
    /// `glBitmap`: draws the set bits in the raster colour, with `origin` of the bitmap at the
    /// raster position, and then moves that by `advance`. Without `bits` it only moves.
    pub fn bitmap(
        &mut self,
        size: [u32; 2],
        origin: [f32; 2],
        advance: [f32; 2],
        bits: Option<&[u8]>,
    ) -> Result<()> {
        let image = match check_size(size).and_then(|()| ClientImage::bitmap(bits, size, self.stores.unpack))
        {
            Ok(image) => image,
            Err(error) => return self.raise(error),
        };
        let mut words = std::mem::take(&mut self.bitmap_words);
        image.bits(&mut words)?;
        if self.compiler.is_some() {
            return self.compiled(move |gl| gl.draw_bitmap(&words, size, origin, advance));
        }
        let result = self.draw_bitmap(&words, size, origin, advance);
        self.bitmap_words = words;
        result
    }

    fn draw_bitmap(
        &mut self,
        words: &[u32],
        size: [u32; 2],
        origin: [f32; 2],
        advance: [f32; 2],
    ) -> Result<()> {
        self.check_outside_begin()?;
        self.check_renderable()?;
        if self.begin_image(token::BITMAP_TOKEN) && !words.is_empty() {
            let corner = (self.raster_corner() - Vec2::from(origin) + BITMAP_NUDGE).floor();
            let (kind, (engine, view)) = (Features::BITMAP, self.parts());
            engine.draw_picture(&view, &Picture { kind, words, copied: None, size, corner, zoom: Vec2::ONE });
        }
        if self.state.raster_position.valid {
            self.state.raster_position.window += Vec2::from(advance).extend(0.0).extend(0.0);
        }
        Ok(())
    }

    /// `glDrawPixels`
    pub fn draw_pixels(&mut self, size: [u32; 2], pixels: Pixels) -> Result<()> {
        let image = check_size(size).and_then(|()| ClientImage::new(pixels, &size, self.stores.unpack));
        self.image_command(Stale::empty(), image, move |gl, image| {
            let kind = match image.layout.format.kind() {
                Kind::Index if !gl.config.color_index => Kind::Color,
                kind => kind,
            };
            check_operation(
                kind != Kind::Color || !gl.config.color_index,
                "colours cannot be drawn as indices",
            )?;
            gl.check_renderable()?;
            gl.config.check_has(kind)?;
            if gl.begin_image(token::DRAW_PIXEL_TOKEN) && !size.contains(&0) {
                gl.draw_image(kind, image, size)?;
            }
            Ok(())
        })
    }

    fn draw_image(&mut self, kind: Kind, image: &ClientImage, [width, height]: [u32; 2]) -> Result<()> {
        let fits = width <= self.canvas.as_ref().map_or(0, |canvas| canvas.size[0]).max(STAGED_SIDE);
        let stages = fits && !matches!(kind, Kind::Stencil | Kind::DepthStencil);
        let fine = self.fine_format().filter(|_| kind == Kind::Color && width <= self.device.largest_side());
        let part_rows = (STAGED_WORDS / width).min(STAGED_SIDE);
        for first in (0..height).step_by(part_rows as usize) {
            let rows = first..height.min(first + part_rows);
            if let Some(format) = fine {
                self.draw_finely(image, width, rows, format.is_float)?;
            } else if !(stages && self.stage_and_draw(kind, image, width, rows.clone())) {
                self.draw_bands(kind, image, width, rows)?;
            }
        }
        Ok(())
    }

    /// The format in which colours must come, if a buffer that is drawn into keeps more than a byte of them.
    fn fine_format(&mut self) -> Option<ColorFormat> {
        let outputs = self.parts().1.outputs();
        let format = ColorFormat { is_float: outputs.any(Storage::is_float), ..ColorFormat::FLOATS };
        outputs.any(Storage::is_wide).then_some(format)
    }

    /// Draws rows by way of a texture of floats.
    fn draw_finely(
        &mut self,
        image: &ClientImage,
        width: u32,
        rows: Range<u32>,
        is_float: bool,
    ) -> Result<()> {
        let Some(mut unpacker) = image.unpacker(Kind::Color, self.transfer()) else { return Ok(()) };
        let (size, row_words) = ([width, rows.len() as u32], width * Storage::Floats.words());
        let mut texels = allocate(row_words as usize * rows.len(), IMAGE)?;
        for (n, row) in (rows.start as usize..).zip(texels.chunks_exact_mut(row_words as usize)) {
            unpacker.wide_row(n, row, Storage::Floats, is_float);
        }
        self.engine.recorder().recording.held += size_of_val(&texels[..]);
        let source = Source::Texture(Region::of_texels(size, Storage::Floats, texels));
        let picture = self.picture(Kind::Color, &[], size, Vec2::new(0.0, rows.start as f32));
        let (engine, view) = self.parts();
        engine.draw_picture(&view, &Picture { copied: Some(&source), ..picture });
        Ok(())
    }

    /// Converts rows straight into memory that the GPU copies from, if it can and that pays.
    fn stage_and_draw(&mut self, kind: Kind, image: &ClientImage, width: u32, rows: Range<u32>) -> bool {
        let size = [width, rows.len() as u32];
        let stage = |mut unpacker: Unpacker| {
            self.device.stage(size, |n, words| unpacker.row(rows.start as usize + n, words))
        };
        let unpacker = image.unpacker(kind, self.transfer()).filter(|_| Staged::is_worthwhile(size));
        let Some(staged) = unpacker.and_then(stage) else { return false };
        let picture = self.picture(kind, &[], size, Vec2::new(0.0, rows.start as f32));
        let (engine, view) = self.parts();
        engine.draw_picture(&view, &Picture { copied: Some(&Source::Staged(staged)), ..picture });
        engine.recorder().recording.count_staged(size);
        true
    }

    /// Converts and draws a band of rows at a time, which stays in the cache.
    fn draw_bands(&mut self, kind: Kind, image: &ClientImage, width: u32, rows: Range<u32>) -> Result<()> {
        let (band_rows, end) = ((BAND_WORDS / width).clamp(1, rows.len() as u32), rows.end);
        let mut band = vec![0_u32; (width * band_rows) as usize];
        for first in rows.step_by(band_rows as usize) {
            let Some(mut unpacker) = image.unpacker(kind, self.transfer()) else { break };
            let rows = band_rows.min(end - first);
            let words = &mut band[..(width * rows) as usize];
            for (n, row) in (first as usize..).zip(words.chunks_exact_mut(width as usize)) {
                unpacker.row(n, bytemuck::cast_slice_mut(row));
            }
            self.draw_words(kind, words, [width, rows], Vec2::new(0.0, first as f32))?;
        }
        Ok(())
    }

    /// `glCopyPixels`: draws the region of the read buffer that has its bottom left corner at `from`.
    pub fn copy_pixels(&mut self, from: [i32; 2], size: [u32; 2], buffer: CopyType) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            let kind = match buffer {
                CopyType::Color if gl.config.color_index => Kind::Index,
                CopyType::Color => Kind::Color,
                CopyType::Depth => Kind::Depth,
                CopyType::Stencil => Kind::Stencil,
                CopyType::DepthStencil => Kind::DepthStencil,
            };
            gl.check_renderable()?;
            gl.check_readable(kind).and(gl.config.check_has(kind))?;
            let area = Rect::new(from, size).intersection(gl.read_source()?.0.area());
            if gl.begin_image(token::COPY_PIXEL_TOKEN) && !area.is_empty() {
                let skipped = Vec2::new(area.x.abs_diff(from[0]) as f32, area.y.abs_diff(from[1]) as f32);
                gl.copy_area(kind, area, skipped)?;
            }
            Ok(())
        })
    }

    /// Stencil passes through the CPU, as no baseline shader can write it.
    fn copy_area(&mut self, kind: Kind, area: Rect, skipped: Vec2) -> Result<()> {
        if matches!(kind, Kind::Stencil | Kind::DepthStencil) {
            let word = if kind == Kind::DepthStencil { u32::from_be_bytes } else { u32::from_ne_bytes };
            let fetched = wait("read_pixels_async", self.read_words(kind, area))?;
            let words = collect(fetched.to_vec()?.into_iter().map(word), IMAGE)?;
            return self.draw_words(kind, &words, area.size(), skipped);
        }
        let format = self.fine_format().unwrap_or(ColorFormat::RGBA);
        let source = Source::Framebuffer(self.pickup(kind, area, format)?);
        let picture = Picture { copied: Some(&source), ..self.picture(kind, &[], area.size(), skipped) };
        let (engine, view) = self.parts();
        engine.draw_picture(&view, &picture);
        Ok(())
    }

    fn raster_corner(&self) -> Vec2 {
        self.state.raster_position.window.truncate().truncate()
    }

    /// Gives feedback on an image, and says whether it is to be drawn.
    fn begin_image(&mut self, feedback_token: u32) -> bool {
        if !self.state.raster_position.valid {
            return false;
        }
        if self.render_mode == RenderMode::Feedback {
            self.engine.observer_mut().feedback.image(
                feedback_token,
                &self.state.raster_position,
                self.config.color_index,
            );
        }
        self.engine.count_draws(1);
        self.begin_buffer_operation()
    }

    /// A word for each pixel, `skipped` pixels into the image at the raster position.
    fn picture<'a>(&self, kind: Kind, words: &'a [u32], size: [u32; 2], skipped: Vec2) -> Picture<'a> {
        let zoom = Vec2::from(self.state.pixel_mode.zoom);
        let kind = if kind == Kind::Depth { Features::DEPTH_IMAGE } else { Features::COLOR_IMAGE };
        Picture { kind, words, copied: None, size, corner: self.raster_corner() + skipped * zoom, zoom }
    }

    fn draw_words(&mut self, kind: Kind, words: &[u32], size: [u32; 2], skipped: Vec2) -> Result<()> {
        let picture = self.picture(kind, words, size, skipped);
        let (engine, view) = self.parts();
        match kind {
            Kind::Stencil => engine.draw_stencil_picture(&view, &picture),
            Kind::DepthStencil => {
                let depths = collect(words.iter().map(|&word| DepthStencil(word).depth().to_bits()), IMAGE)?;
                engine.draw_stencil_picture(&view, &picture);
                engine.replace_depths(
                    &view,
                    &Picture { kind: Features::DEPTH_IMAGE, words: &depths, ..picture },
                );
            }
            _ => engine.draw_picture(&view, &picture),
        }
        Ok(())
    }
}

//! Bitmaps and images at the raster position.

use std::collections::BTreeMap;

use glam::Vec2;

use super::ShadedState;
use super::shaded::PICTURE_SLOT;
use crate::Context;
use crate::cpu::{Painter, Vertex};
use crate::record::key::Features;
use crate::record::pixels::Pickup;
use crate::record::{Clear, Command};
use crate::rect::Rect;

/// Words of a picture that go into one draw, so that a large one flows through the budget.
const BAND_WORDS: usize = 1 << 18;
/// The same for a stencil picture, each of whose pixels may take a rectangle.
const BAND_RUNS: usize = 1 << 14;

/// An image at the raster position. The fragment shader reads its words from the recording, so that
/// glyphs merge like any small draws.
pub(crate) struct Picture<'a> {
    /// `BITMAP`, with rows of whole words, or an image with a word for each pixel.
    pub kind: Features,
    pub words: &'a [u32],
    /// Stands in for `words`, and never leaves the GPU.
    pub copied: Option<&'a Pickup>,
    pub size: [u32; 2],
    pub corner: Vec2,
    pub zoom: Vec2,
}

impl Context {
    pub(crate) fn draw_picture(&mut self, picture: &Picture) {
        let source = picture.copied.map_or(Features::empty(), |_| Features::COPIED_IMAGE);
        self.paint_picture(picture, |gl| gl.shaded_state(PICTURE_SLOT, picture.kind | source));
    }

    /// Writes a picture's depths and nothing else, heeding only the write mask.
    pub(crate) fn replace_depths(&mut self, picture: &Picture) {
        if self.state.depth.write {
            let counter = self.recorder.count_with(None);
            self.paint_picture(picture, |gl| {
                gl.direct_state(Clear { depth: Some(0.0), ..Clear::default() }, picture.kind)
            });
            self.recorder.count_with(counter);
        }
    }

    fn paint_picture(&mut self, picture: &Picture, state: impl Fn(&mut Self) -> ShadedState) {
        let Picture { kind, words, copied, size: [width, height], corner, zoom } = *picture;
        let row_words =
            if kind == Features::BITMAP { width.div_ceil(u32::BITS) } else { width }.max(1) as usize;
        let band_rows = (BAND_WORDS / row_words).max(1);
        let vertex = Vertex::at_raster_position(&self.state.raster_position, self.config.color_index);
        for (index, band) in words.chunks(band_rows * row_words).chain(copied.map(|_| words)).enumerate() {
            if !self.attach_for_drawing() {
                return;
            }
            let state = state(self);
            copied.inspect(|&source| self.recorder.push(Command::Copy(Box::new(source.clone()))));
            let recording = &mut self.recorder.recording;
            let (first_word, rows) = match copied {
                Some(_) => (height as usize, height as usize),
                None => (recording.bytes.len() / size_of::<u32>(), band.len() / row_words),
            };
            recording.bytes.extend_from_slice(bytemuck::cast_slice(band));
            recording.statistics.image_bytes += size_of_val(band) as u64;
            let origin = corner + Vec2::new(0.0, (index * band_rows) as f32) * zoom;
            let size = Vec2::new(width as f32, rows as f32);
            // Only the part on the framebuffer, so that a huge zoom costs no precision.
            let scissor = self.prepared.scissor;
            let (low, high) = (
                Vec2::new(scissor.x as f32, scissor.y as f32),
                Vec2::new(scissor.right() as f32, scissor.top() as f32),
            );
            let ends = [origin, origin + size * zoom].map(|end| end.max(low).min(high));
            // A pixel's centre on the image's near edge is inside it, and on the far edge outside.
            let place = |at: Vec2| {
                ((at - origin + 1.0 / 512.0) / zoom).extend(first_word as f32).extend(row_words as f32)
            };
            Painter::new(&mut self.recorder, &state, scissor).rectangle(&vertex, ends, place);
        }
    }

    /// No baseline shader can write stencil values, so this fills runs of equal ones, band by band.
    pub(crate) fn draw_stencil_picture(&mut self, picture: &Picture) {
        let width = picture.size[0].max(1) as usize;
        let band_rows = (BAND_RUNS / width).max(1);
        let edge = |x: usize, y: usize| {
            (picture.corner + Vec2::new(x as f32, y as f32) * picture.zoom - 0.5).ceil().as_ivec2()
        };
        for (index, band) in picture.words.chunks(band_rows * width).enumerate() {
            let mut areas: BTreeMap<u8, Vec<Rect>> = BTreeMap::new();
            for (y, row) in (index * band_rows..).zip(band.chunks_exact(width)) {
                let mut x = 0;
                for run in row.chunk_by(|&one, &other| one as u8 == other as u8) {
                    let (from, to) = (edge(x, y), edge(x + run.len(), y + 1));
                    let area = Rect::between(from.min(to).into(), from.max(to).into())
                        .intersection(self.prepared.scissor);
                    if !area.is_empty() {
                        areas.entry(run[0] as u8).or_default().push(area);
                    }
                    x += run.len();
                }
            }
            for (value, areas) in areas {
                self.fill(Clear { stencil: Some(value), ..Clear::default() }, &areas);
            }
        }
    }
}

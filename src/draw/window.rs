//! Draws in window coordinates: what `cpu` has expanded, images, and fills.

use std::collections::BTreeMap;

use glam::{Vec2, Vec4};

use super::fixed;
use super::prepare::Space;
use crate::cpu::{Painter, Vertex};
use crate::primitive::Class;
use crate::record::key::{Features, FixedKey, PipelineKey, ShaderKey, StencilKey, VertexLayout};
use crate::record::{Clear, DrawState, Dynamic};
use crate::rect::Rect;
use crate::state::attribute::{Attribute, AttributeSet};
use crate::{Capability, CompareFunc, Context, LogicOp, StencilOp};

/// Words of a picture that go into one draw, so that a large one flows through the budget.
const BAND_WORDS: usize = 1 << 18;
/// The features that read `Attribute::Raster`.
const RASTER: Features = Features::LINE_STIPPLE
    .union(Features::SMOOTH_LINE)
    .union(Features::SMOOTH_POINT)
    .union(Features::ROUND_POINT)
    .union(Features::BITMAP)
    .union(Features::COLOR_IMAGE)
    .union(Features::DEPTH_IMAGE);
/// The features that only vertices in object or eye coordinates have.
const BEFORE_RASTER: Features = Features::OBJECT_SPACE
    .union(Features::LIGHTING)
    .union(Features::TWO_SIDE)
    .union(Features::LOCAL_VIEWER)
    .union(Features::SPECULAR)
    .union(Features::NORMALIZE)
    .union(Features::FLAT)
    .union(Features::POLYGON_STIPPLE);

/// A recorded state, with what its vertices must hold.
#[derive(Clone, Copy)]
pub(crate) struct WindowState {
    pub state: DrawState,
    pub layout: AttributeSet,
    pub stride: usize,
    pub features: Features,
    pub reads_destination: bool,
}

/// An image at the raster position. The fragment shader reads its words from the recording, so that
/// glyphs merge like any small draws.
pub(crate) struct Picture<'a> {
    /// `BITMAP`, with rows of whole words, or an image with a word for each pixel.
    pub kind: Features,
    pub words: &'a [u32],
    pub size: [u32; 2],
    pub corner: Vec2,
    pub zoom: Vec2,
}

impl Context {
    /// The state for primitives of `class` that `cpu` has shaded.
    #[inline]
    pub(crate) fn expanded_state(&mut self, class: Class) -> WindowState {
        if let Some((_, state)) = self.prepared.recorded.windows[class as usize] {
            return state;
        }
        let when = |on: bool, feature| if on { feature } else { Features::empty() };
        let on = |capability| self.state.on(capability);
        let smooths = !self.is_multisampling() && !self.config.color_index;
        let features = match class {
            Class::Point if on(Capability::PointSprite) => Features::empty(),
            Class::Point if self.is_multisampling() => Features::ROUND_POINT,
            Class::Point if on(Capability::PointSmooth) => {
                Features::ROUND_POINT | when(smooths, Features::SMOOTH_POINT)
            }
            Class::Point => Features::empty(),
            Class::Line => {
                when(on(Capability::LineStipple), Features::LINE_STIPPLE)
                    | when(on(Capability::LineSmooth) && smooths, Features::SMOOTH_LINE)
            }
            Class::Polygon => self.prepared.shader.features & Features::POLYGON_STIPPLE,
        };
        self.shaded_state(class as usize, features)
    }

    fn shaded_state(&mut self, slot: usize, added: Features) -> WindowState {
        if let Some((_, state)) = self.prepared.recorded.windows[slot].filter(|(known, _)| *known == added) {
            return state;
        }
        let ShaderKey { features, fog, alpha_test, logic_op, mut units, .. } = self.prepared.shader;
        let mut features = (features - BEFORE_RASTER) | added;
        features.set(Features::FOG_COORD, fog.is_some());
        if added == Features::COLOR_IMAGE {
            features -= Features::COLOR_SUM;
        }
        for unit in units.iter_mut().flatten() {
            (unit.generators, unit.has_matrix) = ([None; 4], false);
        }
        let shader = ShaderKey { features, fog, alpha_test, logic_op, units, ..ShaderKey::default() };
        let state = self.window_state(
            shader,
            self.prepared.fixed.without_faces(),
            &fixed::dynamic(self, Space::Window),
        );
        self.prepared.recorded.windows[slot] = Some((added, state));
        state
    }

    fn window_state(&mut self, shader: ShaderKey, fixed: FixedKey, dynamic: &Dynamic) -> WindowState {
        let features = shader.features;
        let color = if features.contains(Features::INDEXED) { Attribute::Index } else { Attribute::Color };
        let mut layout = AttributeSet::POSITION.with(color);
        layout.set(Attribute::SecondaryColor, features.contains(Features::COLOR_SUM));
        layout.set(Attribute::FogCoord, shader.fog.is_some());
        layout.set(Attribute::Raster, features.intersects(RASTER));
        (0..)
            .zip(&shader.units)
            .for_each(|(index, unit)| layout.set(Attribute::tex_coord(index), unit.is_some()));
        let key = PipelineKey {
            fixed,
            layout: VertexLayout::Packed(layout),
            shader: ShaderKey { inputs: layout, ..shader },
        };
        let state = self.draw_state(&key, Space::Window, dynamic);
        WindowState {
            state,
            layout,
            stride: layout.len(),
            features,
            reads_destination: shader.logic_op.is_some(),
        }
    }

    pub(crate) fn draw_picture(&mut self, picture: &Picture) {
        self.paint_picture(picture, |gl| gl.shaded_state(3, picture.kind));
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

    fn paint_picture(&mut self, picture: &Picture, state: impl Fn(&mut Self) -> WindowState) {
        let Picture { kind, words, size: [width, _], corner, zoom } = *picture;
        let row_words =
            if kind == Features::BITMAP { width.div_ceil(u32::BITS) } else { width }.max(1) as usize;
        let band_rows = (BAND_WORDS / row_words).max(1);
        let vertex = Vertex::at_raster_position(&self.state.raster_position, self.config.color_index);
        for (index, band) in words.chunks(band_rows * row_words).enumerate() {
            if !self.attach_for_drawing() {
                return;
            }
            let state = state(self);
            let recording = &mut self.recorder.recording;
            let first_word = recording.bytes.len() / size_of::<u32>();
            recording.bytes.extend_from_slice(bytemuck::cast_slice(band));
            recording.statistics.image_bytes += size_of_val(band) as u64;
            let origin = corner + Vec2::new(0.0, (index * band_rows) as f32) * zoom;
            let size = Vec2::new(width as f32, (band.len() / row_words) as f32);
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

    /// No baseline shader can write stencil values, so this fills runs of equal ones.
    pub(crate) fn draw_stencil_picture(&mut self, picture: &Picture) {
        let mut areas: BTreeMap<u8, Vec<Rect>> = BTreeMap::new();
        let edge = |x: usize, y: usize| {
            (picture.corner + Vec2::new(x as f32, y as f32) * picture.zoom - 0.5).ceil().as_ivec2()
        };
        for (y, row) in picture.words.chunks_exact(picture.size[0].max(1) as usize).enumerate() {
            let mut x = 0;
            for run in row.chunk_by(|one, other| one == other) {
                let (from, to) = (edge(x, y), edge(x + run.len(), y + 1));
                let area = Rect::between(from.min(to).into(), from.max(to).into())
                    .intersection(self.prepared.scissor);
                areas.entry(run[0] as u8).or_default().extend((!area.is_empty()).then_some(area));
                x += run.len();
            }
        }
        for (value, areas) in areas {
            for areas in areas.chunks(BAND_WORDS / 16) {
                self.fill(Clear { stencil: Some(value), ..Clear::default() }, areas);
            }
        }
    }

    /// The state that writes the buffers which `values` has, with no test.
    fn direct_state(&mut self, values: Clear, added: Features) -> WindowState {
        let FixedKey { write_mask, has_depth_stencil, multisampled, .. } = self.prepared.fixed;
        let replace = StencilKey {
            function: CompareFunc::Always,
            operations: [StencilOp::Replace; 3],
            value_mask: u8::MAX,
            write_mask: self.state.stencil.write_mask as u8,
        };
        let fixed = FixedKey {
            depth: values.depth.map(|_| (CompareFunc::Always, true)),
            stencil: values.stencil.map(|_| replace),
            write_mask: values.color.map_or([false; 4], |_| write_mask),
            has_depth_stencil,
            multisampled,
            ..FixedKey::default()
        };
        let shader = ShaderKey {
            features: self.prepared.shader.features & (Features::INDEXED | Features::TWO_OUTPUTS) | added,
            logic_op: self.masks_indices().then_some(LogicOp::Copy),
            ..ShaderKey::default()
        };
        let dynamic =
            Dynamic { stencil_reference: values.stencil.unwrap_or(0), ..fixed::dynamic(self, Space::Window) };
        self.window_state(shader, fixed, &dynamic)
    }

    /// Writes `values` over `areas`, heeding only the write masks.
    pub(crate) fn fill(&mut self, values: Clear, areas: &[Rect]) {
        if !self.attach_for_drawing() {
            return;
        }
        let state = self.direct_state(values, Features::empty());
        let color = values.color.unwrap_or_default() * if self.config.color_index { 255.0 } else { 1.0 };
        let vertex = Vertex::plain(Vec4::new(0.0, 0.0, values.depth.unwrap_or(0.0), 1.0), color);

        let counter = self.recorder.count_with(None);
        self.recorder.close_snapshot();
        let mut painter = Painter::new(&mut self.recorder, &state, self.prepared.scissor);
        for area in areas {
            let ends =
                [[area.x, area.y], [area.right(), area.top()]].map(|end| Vec2::from(end.map(|at| at as f32)));
            painter.rectangle(&vertex, ends, |_| Vec4::ZERO);
        }
        self.recorder.count_with(counter);
    }
}

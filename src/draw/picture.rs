//! Rectangles in window coordinates: bitmaps and images at the raster position, and writes with no test
//! such as scissored and masked clears.

use std::collections::BTreeMap;

use glam::{Mat4, Vec2, Vec4, Vec4Swizzles};
use relicgl_compiler::StageKind;

use super::pen::{Pen, Ready};
use super::view::StateView;
use super::{blocks, fixed};
use crate::primitive::Part;
use crate::record::key::{Features, FixedKey, PipelineKey, ShaderKey, StencilKey, VertexLayout};
use crate::record::object::ObjectSource;
use crate::record::pixels::Source;
use crate::record::{Clear, Command, Dynamic, uniforms};
use crate::rect::Rect;
use crate::state::attribute::{Attribute, AttributeSet};
use crate::state::raster::{Anchor, RasterPosition};
use crate::{CompareFunc, LogicOp, Mode, StencilOp};

/// Words of a picture that go into one draw, so that a large one flows through the budget.
const BAND_WORDS: usize = 1 << 18;
/// The same for a stencil picture, each of whose pixels may take a rectangle.
const BAND_RUNS: usize = 1 << 14;
/// The features that read `Attribute::Raster`.
const IMAGES: Features = Features::BITMAP.union(Features::COLOR_IMAGE).union(Features::DEPTH_IMAGE);
/// The features whose work the raster position has done, or that only polygons have.
const DONE: Features = Features::LIGHTING
    .union(Features::TWO_SIDE)
    .union(Features::LOCAL_VIEWER)
    .union(Features::SPECULAR)
    .union(Features::NORMALS)
    .union(Features::NORMALIZE)
    .union(Features::FLAT)
    .union(Features::VERTEX_PROGRAM)
    .union(Features::READS_FACING)
    .union(Features::POLYGON_STIPPLE);

/// An image at the raster position. The fragment shader reads its words from the recording, so that
/// glyphs merge like any small draws.
pub(crate) struct Picture<'a> {
    /// `BITMAP`, with rows of whole words, or an image with a word for each pixel.
    pub kind: Features,
    pub words: &'a [u32],
    /// Stands in for `words`, and is copied by the GPU.
    pub copied: Option<&'a Source>,
    pub size: [u32; 2],
    pub corner: Vec2,
    pub zoom: Vec2,
}

/// What a brush was made for: the pen's epoch, the picture's kind, and the anchor's projection and depth range.
type Purpose = (u64, Features, Mat4, [f32; 2]);

#[derive(Default)]
pub(super) struct Painter {
    last: Option<(Purpose, Brush)>,
}

/// A recorded state, with what its vertices must hold.
#[derive(Clone, Copy)]
struct Brush {
    ready: Ready,
    layout: AttributeSet,
}

impl Painter {
    pub fn draw(&mut self, pen: &mut Pen, view: &StateView, picture: &Picture) {
        let anchor = anchor_of(view, picture);
        let kind = picture.kind | picture.copied.map_or(Features::empty(), |_| Features::COPIED_IMAGE);
        paint(pen, view, picture, |pen| {
            let made_for = (pen.epoch(), kind, anchor.projection, anchor.depth_range);
            self.last.take_if(|(last, _)| *last != made_for);
            self.last.get_or_insert_with(|| (made_for, Brush::for_picture(pen, view, kind, anchor))).1
        });
    }

    pub fn replace_depths(&mut self, pen: &mut Pen, view: &StateView, picture: &Picture) {
        if view.state.depth.write {
            let (counter, values) =
                (pen.recorder.count_with(None), Clear { depth: Some(0.0), ..Clear::default() });
            paint(pen, view, picture, |pen| {
                Brush::direct(pen, view, values, picture.kind, anchor_of(view, picture))
            });
            pen.recorder.count_with(counter);
        }
    }

    /// No baseline shader can write stencil values, so this fills runs of equal ones, band by band.
    pub fn draw_stencil(&mut self, pen: &mut Pen, view: &StateView, picture: &Picture) {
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
                        .intersection(pen.derived().scissor);
                    if !area.is_empty() {
                        areas.entry(run[0] as u8).or_default().push(area);
                    }
                    x += run.len();
                }
            }
            for (value, areas) in areas {
                self.fill(pen, view, Clear { stencil: Some(value), ..Clear::default() }, &areas);
            }
        }
    }

    /// Writes `values` over `areas`, heeding only the write masks.
    pub fn fill(&mut self, pen: &mut Pen, view: &StateView, values: Clear, areas: &[Rect]) {
        if !pen.attach(view) {
            return;
        }
        let (color, anchor) =
            (values.color.unwrap_or_default(), Anchor::in_window([values.depth.unwrap_or(0.0); 2]));
        let position = RasterPosition { color, index: color.x * 255.0, ..RasterPosition::default() };
        let (brush, counter) =
            (Brush::direct(pen, view, values, Features::empty(), &anchor), pen.recorder.count_with(None));
        for area in areas {
            brush.rectangle(pen, view, (&position, &anchor), corners_of(*area), |_| Vec4::ZERO);
        }
        pen.recorder.count_with(counter);
    }
}

fn corners_of(area: Rect) -> [Vec2; 2] {
    [[area.x, area.y], [area.right(), area.top()]].map(|end| Vec2::from(end.map(|at| at as f32)))
}

/// A GPU may hold the depths that a shader writes to the depth range, so an image of them has the whole.
fn anchor_of<'a>(view: &StateView<'a>, picture: &Picture) -> &'a Anchor {
    const WHOLE: &Anchor = &Anchor::in_window([0.0, 1.0]);
    if picture.kind == Features::DEPTH_IMAGE { WHOLE } else { &view.state.raster_position.anchor }
}

fn paint(pen: &mut Pen, view: &StateView, picture: &Picture, mut brush: impl FnMut(&mut Pen) -> Brush) {
    let Picture { kind, words, copied, size: [width, height], corner, zoom } = *picture;
    let row_words = if kind == Features::BITMAP { width.div_ceil(u32::BITS) } else { width }.max(1) as usize;
    let band_rows = (BAND_WORDS / row_words).max(1);
    for (index, band) in words.chunks(band_rows * row_words).chain(copied.map(|_| words)).enumerate() {
        if !pen.attach(view) {
            return;
        }
        let brush = brush(pen);
        copied.inspect(|&source| pen.recorder.push(Command::Copy(Box::new(source.clone()))));
        let recording = &mut pen.recorder.recording;
        // A copied image has no words, so the shader is given its height in their place.
        let (first_word, rows) = match copied {
            Some(_) => (height as usize, height as usize),
            None => (recording.bytes.len() / size_of::<u32>(), band.len() / row_words),
        };
        recording.bytes.extend_from_slice(bytemuck::cast_slice(band));
        recording.statistics.image_bytes += size_of_val(band) as u64;
        let origin = corner + Vec2::new(0.0, (index * band_rows) as f32) * zoom;
        let size = Vec2::new(width as f32, rows as f32);
        // Only the part on the framebuffer, so that a huge zoom costs no precision.
        let [low, high] = corners_of(pen.derived().scissor);
        let ends = [origin, origin + size * zoom].map(|end| end.max(low).min(high));
        // A pixel's centre on the image's near edge is inside it, and on the far edge outside.
        let place = |at: Vec2| {
            ((at - origin + 1.0 / 512.0) / zoom).extend(first_word as f32).extend(row_words as f32)
        };
        brush.rectangle(pen, view, (&view.state.raster_position, anchor_of(view, picture)), ends, place);
    }
}

impl Brush {
    fn for_picture(pen: &mut Pen, view: &StateView, kind: Features, anchor: &Anchor) -> Self {
        let ShaderKey { features, variant, fog, alpha_test, logic_op, outputs, mut units, .. } =
            pen.derived().shading.shader;
        let mut features = (features - DONE) | kind;
        features.insert(Features::FOG_COORD);
        if kind.contains(Features::COLOR_IMAGE) {
            features -= Features::COLOR_SUM;
        }
        for unit in units.iter_mut().flatten() {
            (unit.generators, unit.has_matrix) = ([None; 4], false);
        }
        let shader = ShaderKey {
            features,
            variant,
            fog,
            alpha_test,
            logic_op,
            outputs,
            units,
            ..ShaderKey::default()
        };
        let fixed = pen.derived().fixed.without_faces();
        let dynamic = fixed::dynamic(view, &fixed, view.area(), anchor.depth_range, pen.derived().scissor);
        Self::new(pen, view, (fixed, shader), anchor, &dynamic)
    }

    /// Writes the buffers that `values` has, with no test.
    fn direct(pen: &mut Pen, view: &StateView, values: Clear, kind: Features, anchor: &Anchor) -> Self {
        let FixedKey { write_mask, has_depth_stencil, multisampled, .. } = pen.derived().fixed;
        let replace = StencilKey {
            function: CompareFunc::Always,
            operations: [StencilOp::Replace; 3],
            value_mask: u8::MAX,
            write_mask: view.state.stencil.front.write_mask as u8,
        };
        let fixed = FixedKey {
            depth: values.depth.map(|_| (CompareFunc::Always, true)),
            stencil: values.stencil.map(|_| [replace; 2]),
            write_mask: values.color.map_or([false; 4], |_| write_mask),
            has_depth_stencil,
            multisampled,
            ..FixedKey::default()
        };
        let shader = ShaderKey {
            features: pen.derived().shading.shader.features & Features::INDEXED | kind,
            outputs: pen.derived().shading.shader.outputs,
            logic_op: view.masks_indices().then_some(LogicOp::Copy),
            ..ShaderKey::default()
        };
        let dynamic = Dynamic {
            stencil_references: [values.stencil.unwrap_or(0); 2],
            ..fixed::dynamic(view, &fixed, view.area(), anchor.depth_range, pen.derived().scissor)
        };
        Self::new(pen, view, (fixed, shader), anchor, &dynamic)
    }

    fn new(
        pen: &mut Pen,
        view: &StateView,
        (fixed, shader): (FixedKey, ShaderKey),
        anchor: &Anchor,
        dynamic: &Dynamic,
    ) -> Self {
        let features = shader.features;
        let color = if features.contains(Features::INDEXED) { Attribute::Index } else { Attribute::Color };
        let mut layout = AttributeSet::POSITION.with(color).with(Attribute::Corner);
        layout.set(Attribute::SecondaryColor, features.contains(Features::COLOR_SUM));
        layout.set(Attribute::FogCoord, shader.fog.is_some());
        layout.set(Attribute::Raster, features.intersects(IMAGES));
        (0..)
            .zip(&shader.units)
            .for_each(|(index, unit)| layout.set(Attribute::tex_coord(index), unit.is_some()));
        if let Some(stage) = view.programs.stage(StageKind::Fragment).filter(|_| shader.variant != 0) {
            layout = layout | AttributeSet::feeding(stage.inputs);
        }
        let key = PipelineKey::new(fixed, shader, VertexLayout::Packed(layout), layout);
        Self { ready: pen.ready_apart(view, &key, &blocks::view_of_anchor(anchor), dynamic), layout }
    }

    /// A rectangle between opposite corners, shaded as `position` is. `raster` gives that attribute at each.
    fn rectangle(
        &self,
        pen: &mut Pen,
        view: &StateView,
        (position, anchor): (&RasterPosition, &Anchor),
        [from, to]: [Vec2; 2],
        raster: impl Fn(Vec2) -> Vec4,
    ) {
        let (recorder, to_window) = (&mut pen.recorder, uniforms::to_window(view.area()));
        recorder.open_vertices(self.layout.len());
        for at in [from, Vec2::new(to.x, from.y), to, Vec2::new(from.x, to.y)] {
            for attribute in self.layout {
                recorder.recording.vertices.push(match attribute {
                    Attribute::Position => anchor.position,
                    Attribute::Color => position.color,
                    Attribute::Index => Vec4::splat(position.index),
                    Attribute::SecondaryColor => position.secondary_color,
                    Attribute::FogCoord => Vec4::splat(position.distance),
                    Attribute::Corner => ((at - to_window.zw()) / to_window.xy()).extend(0.0).extend(1.0),
                    Attribute::Raster => raster(at),
                    _ => position.tex_coords[attribute as usize - Attribute::TexCoord0 as usize],
                });
            }
        }
        let source = ObjectSource { modelview: &anchor.modelview, ..view.object() };
        let object = recorder.object(self.ready.objects, source);
        recorder.own(0, object);
        recorder.batch(&self.ready.state, Part::whole(Mode::Quads, 4));
    }
}

//! States for vertices that the CPU has shaded: what `cpu` has expanded, pictures, and fills.

use super::fixed;
use super::prepare::Space;
use crate::primitive::Class;
use crate::record::key::{Features, FixedKey, PipelineKey, ShaderKey, VertexLayout};
use crate::record::{DrawState, Dynamic};
use crate::state::attribute::{Attribute, AttributeSet};
use crate::{Capability, Context};

/// Where the state of the latest kind of picture is kept, after that of each `Class`.
pub(super) const PICTURE_SLOT: usize = 3;
/// The features that read `Attribute::Raster`.
const RASTER: Features = Features::LINE_STIPPLE
    .union(Features::SMOOTH_LINE)
    .union(Features::SMOOTH_POINT)
    .union(Features::ROUND_POINT)
    .union(Features::BITMAP)
    .union(Features::COLOR_IMAGE)
    .union(Features::DEPTH_IMAGE);
/// The features whose work the CPU has done, or that only polygons have.
const DONE: Features = Features::OBJECT_SPACE
    .union(Features::LIGHTING)
    .union(Features::TWO_SIDE)
    .union(Features::LOCAL_VIEWER)
    .union(Features::SPECULAR)
    .union(Features::NORMALIZE)
    .union(Features::FLAT)
    .union(Features::POLYGON_STIPPLE);

/// A recorded state, with what its vertices must hold.
#[derive(Clone, Copy)]
pub(crate) struct ShadedState {
    pub state: DrawState,
    pub layout: AttributeSet,
    pub stride: usize,
    pub features: Features,
    pub reads_destination: bool,
}

impl Context {
    /// The state for primitives of `class` that `cpu` has shaded, unless none of them can show.
    #[inline]
    pub(crate) fn expanded_state(&mut self, class: Class) -> Option<ShadedState> {
        if let Some((_, state)) = self.prepared.recorded.shaded[class as usize] {
            return Some(state);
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
            Class::Polygon if self.prepared.visible.is_empty() => return None,
            Class::Polygon => self.prepared.shader.features & Features::POLYGON_STIPPLE,
        };
        Some(self.shaded_state(class as usize, features))
    }

    pub(super) fn shaded_state(&mut self, slot: usize, added: Features) -> ShadedState {
        if let Some((_, state)) = self.prepared.recorded.shaded[slot].filter(|(known, _)| *known == added) {
            return state;
        }
        let ShaderKey { features, fog, alpha_test, logic_op, mut units, .. } = self.prepared.shader;
        let mut features = (features - DONE) | added;
        features.set(Features::FOG_COORD, fog.is_some());
        if added.contains(Features::COLOR_IMAGE) {
            features -= Features::COLOR_SUM;
        }
        for unit in units.iter_mut().flatten() {
            (unit.generators, unit.has_matrix) = ([None; 4], false);
        }
        let shader = ShaderKey { features, fog, alpha_test, logic_op, units, ..ShaderKey::default() };
        // The GPU projects, clips and offsets filled polygons, so that their depths are as on its own routes.
        let (shader, fixed, space) = if slot == Class::Polygon as usize {
            let shader = ShaderKey { clip_planes: self.prepared.shader.clip_planes, ..shader };
            (shader, FixedKey { cull: None, ..self.prepared.fixed }, Space::Polygons)
        } else {
            (shader, self.prepared.fixed.without_faces(), Space::Window)
        };
        let state = self.record_shaded_state(shader, fixed, space, &fixed::dynamic(self, space));
        self.prepared.recorded.shaded[slot] = Some((added, state));
        state
    }

    pub(super) fn record_shaded_state(
        &mut self,
        shader: ShaderKey,
        fixed: FixedKey,
        space: Space,
        dynamic: &Dynamic,
    ) -> ShadedState {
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
        let state = self.draw_state(&key, space, dynamic);
        ShadedState {
            state,
            layout,
            stride: layout.len(),
            features,
            reads_destination: shader.logic_op.is_some(),
        }
    }
}

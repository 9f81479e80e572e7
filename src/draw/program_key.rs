//! What programs make of the shader that fixed-function state calls for.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::Mat4;
use relicgl_compiler::{Port, Stage, StageKind};

use super::needs::{self, Needs};
use super::shader_key::{LIT, Units, has_separate_highlights};
use super::view::StateView;
use crate::record::key::{Features, ShaderKey};
use crate::record::object::MODELVIEW_ROWS;
use crate::record::uniforms::FEW_ROWS;
use crate::record::variant::{Blueprint, Coordinates, Slot, Variant};
use crate::state::attribute::{Attribute, AttributeSet};
use crate::{Capability, FogSource};

const RECENT_VARIANTS: usize = 16;

/// The variants that were made last, the latest first.
#[derive(Default)]
pub(super) struct Variants(VecDeque<Arc<Variant>>);

/// What draws work out from their programs.
#[derive(Default)]
pub(super) struct Programmed {
    pub variant: Option<Arc<Variant>>,
    /// Whether the block changes with the modelview matrix or a material.
    pub follows_object: bool,
    /// Whether it changes with the current colour, which makes nothing stale.
    pub follows_color: bool,
    /// Whether clip planes are applied to the position, as the vertex stage gives no `gl_ClipVertex`.
    pub clips_position: bool,
}

impl Programmed {
    pub fn new(view: &StateView, units: &Units, Variants(recent): &mut Variants) -> Self {
        let (StateView { state, programs, .. }, stages) = (*view, [StageKind::Vertex, StageKind::Fragment]);
        if !programs.are_active() {
            return Self::default();
        }
        let mut blueprint = Blueprint { executables: programs.ids(), ..Blueprint::default() };
        for binding in programs.bindings(state) {
            let sampling = units[binding.slot].as_ref().map(|sampled| sampled.sampling);
            blueprint.slots[binding.slot] =
                Some(Slot { stage: binding.stage, row: binding.sampler.row, sampling });
        }
        let [vertex, fragment] = stages.map(|stage| programs.stage(stage));
        for (unit, coordinates) in blueprint.coordinates.iter_mut().enumerate() {
            *coordinates =
                fragment.filter(|it| it.inputs.contains(Port::TexCoord(unit as u8))).map(|_| Coordinates {
                    generators: if vertex.is_none() { state.generators(unit) } else { [None; 4] },
                    has_matrix: vertex.is_none() && view.matrices.texture[unit].top != Mat4::IDENTITY,
                    replaced: state.texturing.units[unit].environment.coord_replace,
                });
        }
        let known = recent.iter().find(|it| it.blueprint == blueprint).cloned();
        let variant = Some(known.unwrap_or_else(|| {
            let new =
                Variant::new(blueprint, stages.map(|it| Some(programs.executable(it)?.program.clone())));
            recent.truncate(RECENT_VARIANTS - 1);
            recent.push_front(new.clone());
            new
        }));
        let (reads_modelview, reads_material) = programs.reads();
        Self {
            variant,
            follows_object: reads_modelview || reads_material,
            follows_color: reads_material && state.on(Capability::ColorMaterial),
            clips_position: vertex.is_some_and(|stage| !stage.outputs.contains(Port::ClipVertex)),
        }
    }
}

/// Puts the programs in the place of the stages that they replace, and gives what that needs.
pub(super) fn apply(view: &StateView, variant: &Variant, key: &mut ShaderKey, edge_flags: bool) -> Needs {
    key.variant = variant.id;
    key.features.set(Features::FEW_UNIFORMS, variant.rows()[2] <= FEW_ROWS);
    let samplers = variant.blueprint.slots.iter().flatten();
    for slot in samplers.filter(|slot| slot.sampling.is_some()) {
        key.features |= Features::PROGRAM_TEXTURES;
        key.features |=
            if slot.stage == StageKind::Vertex { Features::VERTEX_TEXTURES } else { Features::empty() };
    }
    let [vertex, fragment] = [StageKind::Vertex, StageKind::Fragment].map(|stage| variant.stage(stage));
    vertex.inspect(|stage| replace_vertices(view, stage, key));
    fragment.inspect(|stage| replace_fragments(view, stage, key));
    if let Some(stage) = vertex {
        key.features.set(Features::NORMALS, variant.object_rows().any(|(_, own)| own >= MODELVIEW_ROWS));
        return Needs::of_attributes(AttributeSet::feeding(stage.inputs), edge_flags, AttributeSet::EMPTY);
    }
    let coordinates =
        variant.blueprint.coordinates.iter().enumerate().filter_map(|(unit, it)| Some((unit, (*it)?)));
    let uses_normals = needs::uses_normals(key)
        || needs::generate_from_normals(coordinates.clone().flat_map(|(_, it)| it.generators));
    key.features.set(Features::NORMALS, uses_normals);
    key.features.set(Features::NORMALIZE, uses_normals && view.state.on(Capability::Normalize));
    let given = coordinates
        .filter(|(_, it)| it.generators.contains(&None))
        .map(|(unit, _)| Attribute::tex_coord(unit));
    let fixed =
        Needs::of_drawing(key, variant.reads(Port::Color), edge_flags, AttributeSet::EMPTY).attributes;
    let is_tracked = key.features.contains(Features::LIGHTING) && key.color_material != [None; 2];
    let attributes = given.chain(is_tracked.then_some(Attribute::Color)).collect::<AttributeSet>() | fixed;
    Needs::of_attributes(attributes, edge_flags, needs::replaced_coordinates(view.state))
}

fn replace_vertices(view: &StateView, stage: &Stage, key: &mut ShaderKey) {
    let (state, writes) = (view.state, |port| stage.outputs.contains(port));
    let is_summed =
        state.on(Capability::ColorSum) || state.on(Capability::Lighting) && has_separate_highlights(state);
    (key.lights, key.color_material) = Default::default();
    key.features = (key.features - LIT - Features::FOG_COORD) | Features::VERTEX_PROGRAM;
    key.features.set(Features::COLOR_SUM, is_summed && writes(Port::SecondaryColor));
    key.features.set(
        Features::TWO_SIDE,
        state.on(Capability::VertexProgramTwoSide)
            && (writes(Port::BackColor) || writes(Port::BackSecondaryColor)),
    );
    key.units.iter_mut().flatten().for_each(|unit| (unit.generators, unit.has_matrix) = ([None; 4], false));
}

fn replace_fragments(view: &StateView, stage: &Stage, key: &mut ShaderKey) {
    let reads = |port| stage.inputs.contains(port);
    key.fog = None;
    key.features |= Features::FRAGMENT_PROGRAM;
    if !reads(Port::Color) && !reads(Port::SecondaryColor) {
        (key.lights, key.color_material) = Default::default();
        key.features -= LIT | Features::FLAT | Features::COLOR_SUM;
    }
    // Lighting has the sum just where it keeps highlights apart.
    if !key.features.contains(Features::LIGHTING) {
        key.features.set(Features::COLOR_SUM, reads(Port::SecondaryColor));
    }
    key.features
        .set(Features::FOG_COORD, reads(Port::FogCoord) && view.state.fog.source == FogSource::FogCoord);
    key.features.set(Features::READS_FACING, reads(Port::Facing));
}

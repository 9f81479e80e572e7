//! How each class of primitive is rasterised: by the GPU's own rules, or expanded by the vertex shader.

use relicgl_compiler::{Port, StageKind};

use super::view::StateView;
use crate::error::warn_once;
use crate::primitive::{Class, Topology};
use crate::record::key::{Faces, Features, FixedKey, ShaderKey};
use crate::state::raster::whole_size;
use crate::{Capability, PolygonMode, SpriteOrigin};

/// For each `Class`, unless all of it is culled. WebGPU leaves the rules for lines to the backend, so
/// every line is expanded.
pub(super) fn topologies(view: &StateView) -> [Option<Topology>; 3] {
    let state = view.state;
    let shaped =
        state.on(Capability::PointSmooth) || state.on(Capability::PointSprite) || view.is_multisampling();
    let is_dot = !shaped
        && !is_sized_by_program(view)
        && !state.point.is_attenuated()
        && whole_size(state.point.clamped_size()) == 1.0;
    let polygons = match state.shown_modes() {
        [None, None] => None,
        modes if modes.iter().flatten().all(|&mode| mode == PolygonMode::Fill) => Some(Topology::Triangles),
        _ => Some(Topology::Edges),
    };
    [Some(if is_dot { Topology::Dots } else { Topology::Points }), Some(Topology::Lines), polygons]
}

fn is_sized_by_program(view: &StateView) -> bool {
    view.state.on(Capability::VertexProgramPointSize)
        && view.programs.stage(StageKind::Vertex).is_some_and(|stage| stage.outputs.contains(Port::PointSize))
}

/// Fits keys that are for filled polygons to primitives of `class`.
pub(super) fn shape(
    view: &StateView,
    class: Class,
    topology: Topology,
    fixed: &mut FixedKey,
    key: &mut ShaderKey,
) {
    let state = view.state;
    key.topology = topology;
    let keeps_facing = fixed.parts_faces
        || key.features.contains(Features::READS_FACING)
        || fixed.stencil.is_some_and(|[front, back]| front != back);
    match topology {
        Topology::Triangles => {}
        Topology::Edges => {
            key.faces = Faces { modes: state.shown_modes(), clockwise: fixed.clockwise, keeps_facing };
            fixed.cull = None;
        }
        _ => *fixed = fixed.without_faces(),
    }
    match class {
        Class::Point => key.features -= Features::TWO_SIDE | Features::FLAT,
        Class::Line => key.features -= Features::TWO_SIDE,
        Class::Polygon if is_offset(view, fixed, key) => key.features |= Features::POLYGON_OFFSET,
        Class::Polygon => {}
    }
    if class == Class::Polygon {
        warn_of_antialiasing(view);
    }
    if !key.draws(PolygonMode::Fill) {
        key.features -= Features::POLYGON_STIPPLE;
    } else if key.features.contains(Features::POLYGON_OFFSET) && view.config.multisampled {
        key.features |= Features::SAMPLES;
    }
    if topology.is_expanded() {
        key.features.set(Features::MULTISAMPLING, view.is_multisampling());
        if key.draws(PolygonMode::Point) {
            shape_points(view, key);
        }
        if key.draws(PolygonMode::Line) {
            key.features
                .set(Features::LINE_STIPPLE | Features::COUNTED_STIPPLE, state.on(Capability::LineStipple));
            key.features.set(Features::SMOOTH_LINE, state.on(Capability::LineSmooth) && smooths(view));
        }
    }
}

fn shape_points(view: &StateView, key: &mut ShaderKey) {
    let state = view.state;
    key.features.set(
        Features::ATTENUATED_POINT,
        state.point.is_attenuated() && !key.features.contains(Features::VERTEX_PROGRAM),
    );
    key.features.set(Features::PROGRAM_POINT_SIZE, is_sized_by_program(view));
    key.features.set(Features::SPRITE_FROM_BELOW, state.point.sprite_origin == SpriteOrigin::LowerLeft);
    if state.on(Capability::PointSprite) {
        key.features |= Features::SPRITE;
        for (key, unit) in key.units.iter_mut().zip(&state.texturing.units) {
            key.iter_mut().for_each(|key| key.replaced = unit.environment.coord_replace);
        }
    } else if state.on(Capability::PointSmooth) || view.is_multisampling() {
        key.features |= Features::ROUND_POINT;
        key.features.set(Features::SMOOTH_POINT, smooths(view));
    }
}

fn smooths(view: &StateView) -> bool {
    !view.is_multisampling() && !view.config.color_index
}

fn is_offset(view: &StateView, fixed: &FixedKey, key: &ShaderKey) -> bool {
    let (state, polygon) = (view.state, &view.state.polygon);
    let is_on =
        |mode: PolygonMode| key.draws(mode) && state.on(Capability::PolygonOffsetPoint.plus(mode as usize));
    fixed.depth.is_some()
        && PolygonMode::ALL.iter().copied().any(is_on)
        && (polygon.offset_factor, polygon.offset_units) != (0.0, 0.0)
}

/// wgpu can neither weigh a polygon's fragments by coverage, nor rasterise by centres into samples.
fn warn_of_antialiasing(view: &StateView) {
    if view.config.multisampled && !view.is_multisampling() {
        warn_once!("polygons stay antialiased though GL_MULTISAMPLE is disabled");
    } else if view.state.on(Capability::PolygonSmooth) && !view.config.multisampled {
        warn_once!("GL_POLYGON_SMOOTH has no effect; a multisampled framebuffer antialiases polygons");
    }
}

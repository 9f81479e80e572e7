//! A draw's programs as definitions for `shaders/program.wgsl`.

use relicgl_compiler::{Port, Stage, StageKind};

use super::template::Definitions;
use crate::record::key::{Features, ShaderKey};
use crate::record::variant::Variant;
use crate::{PolygonMode, primitive::Topology};

/// The stages that a draw with `key` runs. A picture has no vertex stage.
pub(super) fn stages<'a>(
    key: &ShaderKey,
    variant: &'a Variant,
) -> impl Iterator<Item = (StageKind, &'a Stage)> {
    let all =
        [(StageKind::Vertex, Features::VERTEX_PROGRAM), (StageKind::Fragment, Features::FRAGMENT_PROGRAM)];
    let features = key.features;
    all.into_iter()
        .filter(move |(_, feature)| features.contains(*feature))
        .filter_map(|(kind, _)| Some((kind, variant.stage(kind)?)))
}

pub(super) fn define(names: &mut Definitions, key: &ShaderKey, variant: &Variant) {
    let rows = variant.rows();
    names.flag("PROGRAMS", true);
    names.define("PROGRAM_ROWS", rows[2].max(1));
    for (kind, stage) in stages(key, variant) {
        names.define(format!("FIRST_ROW_{kind}"), rows[kind as usize]);
        stage.inputs.iter().for_each(|port| names.append(&format!("INPUTS_{kind}"), port));
        stage.inputs.iter().for_each(|port| names.flag(format!("READS_{kind}_{port}"), true));
        stage.outputs.iter().for_each(|port| names.flag(format!("WRITES_{kind}_{port}"), true));
        names.flag("TRANSFORMS", stage.transforms);
    }
    for (row, own) in variant.object_rows() {
        names.append("OBJECT_ROWS", row);
        names.define(format!("IN_OBJECT{row}"), own);
    }
    for (number, slot) in
        variant.blueprint.slots.iter().enumerate().filter_map(|(number, slot)| Some((number, (*slot)?)))
    {
        names.append("SAMPLERS", number);
        names.define(format!("STAGE{number}"), slot.stage);
        names.define(format!("ROW{number}"), slot.row);
        names.flag(format!("HAS_DERIVATIVES{number}"), slot.stage == StageKind::Fragment);
        names.flag(format!("COMPLETE{number}"), slot.sampling.is_some());
    }
    if let Some(stage) = variant.stage(StageKind::Fragment) {
        define_fragments(names, key, stage);
    }
}

fn define_fragments(names: &mut Definitions, key: &ShaderKey, stage: &Stage) {
    for port in stage.inputs.iter() {
        if let Port::Varying(number) = port {
            names.append("VARYINGS", number);
            names.append("INTERPOLATED", port);
            names.define(
                format!("SAMPLING{number}"),
                if stage.centroids.contains(port) { "centroid" } else { "center" },
            );
        }
    }
    for port in stage.outputs.iter() {
        if let Port::Data(number @ 1..) = port {
            names.flag(format!("OWN_COLOR{number}"), true);
        }
    }
    names.flag(
        "OWN_DEPTH",
        stage.outputs.contains(Port::Depth) && !key.features.contains(Features::DROPS_DEPTH),
    );
    let has_squares = key.topology.is_expanded() && key.draws(PolygonMode::Point);
    if has_squares && stage.inputs.contains(Port::PointCoord) {
        names.flag("SHAPED", true);
        names.flag("HAS_POINT_COORD", true);
    }
    let has_faces = matches!(key.topology, Topology::Triangles | Topology::Edges);
    names.flag("TELLS_FACING", has_faces && key.features.contains(Features::READS_FACING));
}

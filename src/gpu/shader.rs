//! A shader key as the definitions that specialise the WGSL in `shaders/`.

use std::fmt::Debug;

use relicgl_compiler::{DIRECTIVES, Port};

use super::shader_program;
use super::template::Definitions;
use crate::pixel::Storage;
use crate::primitive::Topology;
use crate::record::key::{
    Faces, Features, Fetch, HandSampling, Outputs, Sampling, ShaderKey, Stage, UnitKey, VertexLayout,
};
use crate::record::object::{MATERIAL_ROWS, OWNERS, ObjectLayout, WINDOW_ROWS};
use crate::record::variant::{Coordinates, Variant};
use crate::state::attribute::Attribute;
use crate::{PolygonMode, TextureTarget, Wrap};

const SOURCE: &str = concat!(
    include_str!("../../shaders/vertex.wgsl"),
    include_str!("../../shaders/uniforms.wgsl"),
    include_str!("../../shaders/element.wgsl"),
    include_str!("../../shaders/lighting.wgsl"),
    include_str!("../../shaders/clip.wgsl"),
    include_str!("../../shaders/items.wgsl"),
    include_str!("../../shaders/band.wgsl"),
    include_str!("../../shaders/expand.wgsl"),
    include_str!("../../shaders/stipple.wgsl"),
    include_str!("../../shaders/compare.wgsl"),
    include_str!("../../shaders/texture.wgsl"),
    include_str!("../../shaders/sampling.wgsl"),
    include_str!("../../shaders/filter.wgsl"),
    include_str!("../../shaders/program.wgsl"),
    include_str!("../../shaders/raster.wgsl"),
    include_str!("../../shaders/logic.wgsl"),
    include_str!("../../shaders/fragment.wgsl"),
);

/// A variant's name as the shaders spell it: `AddSigned` is `add_signed`, and `Texture2D` `texture2d`.
fn word(variant: impl Debug) -> String {
    let name = format!("{variant:?}");
    let mut word = String::new();
    for (index, letter) in name.char_indices() {
        if letter.is_uppercase() && index > 0 && index + 1 < name.len() {
            word.push('_');
        }
        word.push(letter.to_ascii_lowercase());
    }
    word
}

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// How a device departs from baseline WebGPU.
#[derive(Clone, Copy, Default)]
pub(super) struct Habits {
    /// Without them, clip planes discard fragments.
    pub clip_distances: bool,
    pub stores_objects: bool,
}

pub(super) fn source(
    key: &ShaderKey,
    variant: Option<&Variant>,
    Habits { clip_distances, stores_objects }: Habits,
) -> String {
    let mut names = Definitions::default();
    names.define("OBJECTS_SPACE", if stores_objects { "storage" } else { "uniform" });
    key.features.iter_names().for_each(|(name, _)| names.flag(name, true));
    names.define("SHADING", if key.features.contains(Features::FLAT) { "flat" } else { "perspective" });
    // A disc that does not fade at its edge is cut out sample by sample.
    let is_cut_out = key.features & (Features::ROUND_POINT | Features::SMOOTH_POINT) == Features::ROUND_POINT;
    names.define("PLACE_SAMPLING", if is_cut_out { "sample" } else { "center" });
    names.define("INTERFACES", "VertexOutput Varyings");
    // What is expanded is clipped before, by the vertex shader.
    let planes =
        if key.topology.is_expanded() && !key.draws(PolygonMode::Fill) { 0 } else { key.clip_planes };
    if clip_distances && planes > 0 {
        names.define("CLIP_DISTANCES_VertexOutput", planes);
        (0..planes).for_each(|plane| names.append("CLIP_PLANES", plane));
    } else {
        names.flag("FIRST_DISTANCES", planes > 0);
        names.flag("LAST_DISTANCES", planes > 4);
    }
    names.define("SECONDARY_TYPE", if key.variant == 0 { "vec3f" } else { "vec4f" });
    names.define("SECONDARY", if key.variant == 0 { "rgb" } else { "rgba" });
    names.define("FOG_TYPE", if planes > 4 && !clip_distances { "vec3f" } else { "f32" });
    define_outputs(&mut names, key.outputs);
    let optional = [
        ("FOG", key.fog.map(word)),
        ("ALPHA_TEST", key.alpha_test.map(word)),
        ("LOGIC_OP", key.logic_op.map(word)),
    ];
    for (name, value) in optional {
        value.inspect(|value| names.define(name, value));
    }
    names.flag("COMPARES", key.alpha_test.is_some());
    define_attributes(&mut names, key);
    define_lighting(&mut names, key);
    define_rasterization(&mut names, key);
    key.pulled.inspect(|&layout| define_expansion(&mut names, key, layout));
    for (index, unit) in key.units.iter().enumerate() {
        unit.inspect(|unit| define_unit(&mut names, index, unit));
    }
    let reads_fog = variant.is_some_and(|variant| variant.reads(Port::FogCoord));
    if key.fog.is_some() || reads_fog {
        names.flag("FOG_DISTANCE", true);
        names.append("INTERPOLATED", "fog");
    }
    let Some(variant) = variant else { return number_locations(&names.expand(SOURCE)) };
    shader_program::define(&mut names, key, variant);
    let (is_picture, has_sprites) =
        (key.inputs.contains(Attribute::Corner), key.features.contains(Features::SPRITE));
    for (index, (slot, coordinates)) in
        variant.blueprint.slots.iter().zip(variant.blueprint.coordinates).enumerate()
    {
        slot.and_then(|slot| slot.sampling).inspect(|sampling| define_sampling(&mut names, index, sampling));
        let coordinates = coordinates.map(|it| if is_picture { Coordinates::default() } else { it });
        coordinates.inspect(|&it| {
            define_coordinates(&mut names, index, Coordinates { replaced: it.replaced && has_sprites, ..it })
        });
    }
    let stages: String = shader_program::stages(key, variant).map(|(_, stage)| &*stage.wgsl).collect();
    format!("{DIRECTIVES}{}{stages}", number_locations(&names.expand(SOURCE)))
}

/// Gives each `@location(next)` of a struct the number after the last, as there are too few to leave gaps.
fn number_locations(source: &str) -> String {
    let mut next = 0..;
    let number = |line: &str| {
        next = if line.starts_with("struct") { 0.. } else { next.clone() };
        match line.split_once("@location(next)") {
            Some((before, after)) => format!("{before}@location({}){after}\n", next.next().unwrap_or(0)),
            None => format!("{line}\n"),
        }
    };
    source.lines().map(number).collect()
}

fn define_outputs(names: &mut Definitions, outputs: Outputs) {
    (0..outputs.locations()).for_each(|location| names.append("OUTPUTS", location));
    names.define("TALLY_LOCATION", outputs.locations());
    names.flag("FINE", outputs.any(Storage::is_wide));
    names.flag("UNCLAMPED", outputs.any(Storage::is_float));
    for (location, storage) in outputs.iter() {
        names.append("DRAWN_OUTPUTS", location);
        names.define(format!("MOST{location}"), if storage.is_wide() { u16::MAX } else { u8::MAX.into() });
    }
}

fn define_attributes(names: &mut Definitions, key: &ShaderKey) {
    let objects = ObjectLayout::of(key);
    names.define("ROWS", objects.rows());
    names.define("WINDOW_ROWS", WINDOW_ROWS);
    names.define("OWNERS", OWNERS);
    let is_generic =
        |it: &Attribute| (Attribute::Generic0 as usize..Attribute::Corner as usize).contains(&(*it as usize));
    for attribute in Attribute::ALL.into_iter().filter(|it| key.variant != 0 || !is_generic(it)) {
        let name = word(attribute);
        names.append("ATTRIBUTES", &name);
        if let Some(slot) = key.constants.slot(attribute) {
            names.define(format!("CONSTANT_{name}"), objects.first_constant() + slot);
        }
        if let Some(slot) = key.inputs.slot(attribute) {
            names.define(format!("LOCATION_{name}"), slot);
            names.append("INPUTS", &name);
            names.flag(format!("HAS_{name}"), true);
            names.define(
                format!("TYPE_{name}"),
                if key.integer_inputs.contains(attribute) { "vec4i" } else { "vec4f" },
            );
        }
    }
}

fn define_rasterization(names: &mut Definitions, key: &ShaderKey) {
    let has = |features| key.features.intersects(features);
    let modes = || PolygonMode::ALL.iter().filter(|&&mode| key.draws(mode));
    if key.topology.is_expanded() {
        modes().for_each(|mode| names.flag(format!("DRAWS_{}", word(mode)), true));
    }
    names.flag(format!("TOPOLOGY_{}", word(key.topology)), true);
    let is_mixed = modes().count() > 1;
    let is_placed = has(Features::LINE_STIPPLE | Features::SMOOTH_LINE | Features::ROUND_POINT);
    names.flag("MIXED", is_mixed);
    names.flag("SHAPED", is_mixed || is_placed || key.inputs.contains(Attribute::Raster));
    names.flag("BACK_COLORS", has(Features::TWO_SIDE) && !key.topology.is_expanded());
    names.flag("OFFSET_FILL", has(Features::POLYGON_OFFSET) && key.draws(PolygonMode::Fill));
}

fn define_expansion(names: &mut Definitions, key: &ShaderKey, layout: VertexLayout) {
    names.flag("EXPANDED", true);
    names.define("ITEM_WORDS", key.topology.words());
    (0..key.clip_planes).for_each(|plane| names.append("USER_PLANES", plane));
    names.append("INTERPOLATED", "color");
    if key.features.contains(Features::COLOR_SUM) {
        names.append("INTERPOLATED", "secondary");
    }
    if key.topology == Topology::Edges {
        let Faces { modes, clockwise, keeps_facing } = key.faces;
        for (name, mode) in ["FRONT_MODE", "BACK_MODE"].into_iter().zip(modes) {
            names.define(name, mode.map_or("nothing".into(), word).to_uppercase());
        }
        let is_sided =
            modes[0] != modes[1] || key.features.intersects(Features::TWO_SIDE | Features::POLYGON_OFFSET);
        names.flag("FACING", is_sided || keeps_facing);
        names.flag("KEEPS_FACING", keeps_facing);
        names.define("FRONT_SIGN", if clockwise { "-1.0" } else { "1.0" });
        names.define("QUADS_IN_ITEM", key.quads_in_item());
        names.flag("CUT_EDGES", key.clip_planes > 0);
    }
    // Packed vertices are whole vectors, which are quicker to load.
    let has_vectors = |stream: usize| stream == 0 && !matches!(layout, VertexLayout::Streams { .. });
    for (stream, stride) in layout.strides().enumerate() {
        names.append(if has_vectors(stream) { "VECTOR_STREAMS" } else { "WORD_STREAMS" }, stream);
        names.define(format!("STRIDE{stream}"), stride / 4);
    }
    for (attribute, Fetch { stream, offset, format }) in layout.fetches() {
        let (component, words, size) = (word(format.component), format.bytes() / 4, format.size);
        let pull = match has_vectors(stream.into()) {
            true => format!("vector{stream}(vertex, {})", offset / 16),
            false => {
                format!("padded(from_{component}(words{stream}(vertex, {}, {words})), {size})", offset / 4)
            }
        };
        names.define(format!("PULL_{}", word(attribute)), pull + if format.bgra { ".bgra" } else { "" });
    }
}

fn define_lighting(names: &mut Definitions, key: &ShaderKey) {
    let sides = if key.features.contains(Features::TWO_SIDE) { 2 } else { 1 };
    for (index, side) in ["front", "back"].into_iter().enumerate().take(sides) {
        names.append("SIDES", side);
        names.define(
            format!("MATERIAL_{side}"),
            ObjectLayout::of(key).first_material() + index * MATERIAL_ROWS,
        );
        key.color_material[index]
            .inspect(|tracked| names.flag(format!("TRACKS_{}_{side}", word(tracked)), true));
    }
    for (index, light) in key.lights.iter().enumerate().filter(|(_, light)| !light.is_empty()) {
        names.append("LIGHTS", index);
        light.iter_names().for_each(|(name, _)| names.flag(format!("{name}{index}"), true));
    }
}

fn define_coordinates(
    names: &mut Definitions,
    index: usize,
    Coordinates { generators, has_matrix, replaced }: Coordinates,
) {
    names.append("COORDINATES", index);
    names.append("INTERPOLATED", format!("tex_coord{index}"));
    names.flag(format!("GENERATED{index}"), generators != [None; 4]);
    for (coord, generator) in ["S", "T", "R", "Q"].into_iter().zip(generators) {
        names.define(format!("GENERATOR_{coord}{index}"), generator.map_or("given".into(), word));
    }
    names.flag(format!("MATRIX{index}"), has_matrix);
    if replaced {
        names.append("REPLACED_UNITS", index);
    }
}

fn define_sampling(names: &mut Definitions, index: usize, sampling: &Sampling) {
    let name = |name: &str| format!("{name}{index}");
    names.append("IMAGES", index);
    let (texture_type, axes) = match sampling.target {
        TextureTarget::Texture1D | TextureTarget::Texture2D | TextureTarget::Rectangle => {
            ("texture_2d", "xy")
        }
        TextureTarget::Texture3D => ("texture_3d", "xyz"),
        TextureTarget::CubeMap => ("texture_cube", "xyz"),
    };
    names.define(name("TEXTURE_TYPE"), texture_type);
    names.define(name("AXES"), axes);
    names.define(
        name("BIAS"),
        if sampling.biased { format!("fragment.units[{index}].lod.x") } else { "0.0".into() },
    );
    names.flag(name("DIRECTED"), sampling.target == TextureTarget::CubeMap);
    names.flag(name("IN_TEXELS"), sampling.target == TextureTarget::Rectangle);
    names.define(name("TARGET"), word(sampling.target));
    names.define(name("FORMAT"), word(sampling.format));
    names.flag(name("BIASED"), sampling.biased);
    sampling.by_hand.inspect(|by_hand| define_hand_sampling(names, index, by_hand, sampling.target));
}

fn define_unit(names: &mut Definitions, index: usize, unit: &UnitKey) {
    let &UnitKey { generators, has_matrix, replaced, .. } = unit;
    names.append("UNITS", index);
    define_coordinates(names, index, Coordinates { generators, has_matrix, replaced });
    define_sampling(names, index, &unit.sampling);
    for (half, Stage { function, arguments, scale }) in ["RGB", "ALPHA"].into_iter().zip(unit.stages) {
        let arguments =
            arguments.map(|(source, operand)| format!("{}(from_{})", word(operand), word(source)));
        names.define(format!("{half}_FUNCTION{index}"), word(function));
        names.define(format!("{half}_ARGUMENTS{index}"), list(arguments));
        names.define(format!("{half}_SCALE{index}"), scale);
    }
}

fn define_hand_sampling(
    names: &mut Definitions,
    index: usize,
    sampling: &HandSampling,
    target: TextureTarget,
) {
    let name = |name: &str| format!("{name}{index}");
    let &HandSampling { wrap, min, mag, border_texels, picks_levels, depth, compare, is_unfiltered } =
        sampling;
    names.append("UNITS_BY_HAND", index);
    names.flag(name("BY_HAND"), true);
    let (is_cube, is_solid) = (target == TextureTarget::CubeMap, target == TextureTarget::Texture3D);
    let by_taps = border_texels || depth && !is_cube;
    names.flag(name("BY_TAPS"), by_taps);
    if is_unfiltered && !by_taps {
        names.append("UNITS_UNFILTERED", index);
        names.flag(name("UNFILTERED"), true);
        names.flag(name("CUBE"), is_cube);
        names.flag(name("FLAT_IMAGE"), !is_cube && !is_solid);
        names.define(name("TAPS"), if is_cube || is_solid { 8 } else { 4 });
    }
    names.flag(name("DEPTH"), depth);
    names.flag(name("PICKS_LEVELS"), picks_levels);
    names.flag(name("MIPMAPS"), min.uses_mipmaps());
    names.flag(name("BLENDS_MIPMAPS"), min.blends_mipmaps());
    names.define(name("MIN_IS_LINEAR"), min.is_linear());
    names.define(name("MAG_IS_LINEAR"), mag.is_linear());
    names.define(name("WRAP_S"), word(wrap[0]));
    names.define(name("WRAP_T"), word(wrap[1]));
    names.define(name("CLAMPS"), list(wrap.map(|wrap| wrap == Wrap::Clamp)));
    names.define(
        name("REACHES_BORDER"),
        list(wrap.map(|wrap| matches!(wrap, Wrap::Clamp | Wrap::ClampToBorder))),
    );
    if border_texels {
        names.define(name("BORDER_TEXELS"), format!("vec2i(1, {})", target.dimensions() - 1));
    }
    if let Some(function) = compare {
        names.define(name("COMPARE"), word(function));
        names.flag("COMPARES", true);
    }
}

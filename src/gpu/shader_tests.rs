//! Shader variants are valid WGSL, translate for every backend, and lay uniforms out as Rust does.

use std::mem::offset_of;

use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::blit::{Input, Stroke};
use super::kernels::{Kernel, Words};
use super::shader::{Habits, source};
use super::utility::Job;
use crate::arrays::Format;
use crate::pixel::Storage;
use crate::primitive::Topology;
use crate::record::key::*;
use crate::record::pixels::Curve;
use crate::record::uniforms;
use crate::state::attribute::{Attribute, AttributeSet};
use crate::texture::BaseFormat;
use crate::*;

const VARIANTS: usize = 400;
const STORAGES: [Storage; 5] =
    [Storage::Bytes, Storage::Srgb, Storage::Shorts, Storage::Halves, Storage::Floats];

fn parse(source: &str) -> naga::Module {
    naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)))
}

fn translate(source: &str) {
    translate_with(source, Capabilities::empty());
}

/// Validates with only what baseline WebGPU has and `optional`, and writes SPIR-V, MSL and HLSL.
fn translate_with(source: &str, optional: Capabilities) {
    let module = parse(source);
    let info = Validator::new(
        ValidationFlags::all(),
        Capabilities::default() | Capabilities::LINEAR_INTERPOLATION | optional,
    )
    .validate(&module);
    let info = info.unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    assert!(!source.contains("@builtin(sample_mask)"), "naga makes it a scalar; Vulkan needs an array");
    assert!(!spv::write_vec(&module, &info, &spv::Options::default(), None).unwrap().is_empty());

    let options = msl::Options { lang_version: (2, 1), ..Default::default() };
    let (_, metal) = msl::write_string(&module, &info, &options, &Default::default()).unwrap();
    assert!(metal.entry_point_names.iter().all(Result::is_ok), "{source}");

    // wgpu offers no clip distances on Direct3D.
    if optional.contains(Capabilities::CLIP_DISTANCES) {
        return;
    }
    let (mut text, options, pipeline) =
        (String::new(), hlsl::Options::default(), hlsl::PipelineOptions::default());
    let direct3d = hlsl::Writer::new(&mut text, &options, &pipeline).write(&module, &info, None).unwrap();
    assert!(direct3d.entry_point_names.iter().all(Result::is_ok), "{source}");
}

struct Dice(TestRng);

impl Dice {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.next_u32() as usize % choices.len()]
    }

    fn flip(&mut self) -> bool {
        self.pick(&[false, true])
    }

    fn maybe<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        self.flip().then(|| self.pick(choices))
    }

    fn unit(&mut self) -> UnitKey {
        use BaseFormat::*;
        let target = self.pick(TextureTarget::ALL);
        let flat = matches!(target, TextureTarget::Texture1D | TextureTarget::Texture2D);
        let depth = target != TextureTarget::Texture3D && self.flip();
        let by_hand = HandSampling {
            wrap: [(); 3].map(|()| self.pick(Wrap::ALL)),
            min: self.pick(Filter::ALL),
            mag: self.pick(&Filter::ALL[..2]),
            border_texels: flat && self.flip(),
            picks_levels: !depth && self.flip(),
            depth,
            is_unfiltered: !depth && self.flip(),
            compare: self.maybe(CompareFunc::ALL).filter(|_| depth),
        };
        let format = self.pick(&[Alpha, Luminance, LuminanceAlpha, Intensity, Red, Rg, Rgb, Rgba]);
        let sources = &CombineSource::ALL[CombineSource::Texture as usize..];
        UnitKey {
            generators: [4, 4, 2, 2].map(|modes| {
                self.maybe(&TexGenMode::ALL[..=modes]).filter(|&it| modes == 4 || it != TexGenMode::SphereMap)
            }),
            has_matrix: self.flip(),
            replaced: self.flip(),
            sampling: Sampling { target, format, biased: self.flip(), by_hand: self.maybe(&[by_hand]) },
            stages: [(); 2].map(|()| Stage {
                function: self.pick(CombineFunc::ALL),
                arguments: [(); 3].map(|()| (self.pick(sources), self.pick(CombineOperand::ALL))),
                scale: self.pick(&[1, 2, 4]),
            }),
        }
    }

    fn attributes(&mut self) -> AttributeSet {
        Attribute::ALL[1..=Attribute::EdgeFlag as usize].iter().copied().filter(|_| self.flip()).collect()
    }

    fn layout(&mut self, inputs: AttributeSet) -> VertexLayout {
        let formats = [
            Format::floats(3),
            Format { size: 4, component: DataType::UnsignedByte, normalized: true, bgra: true },
            Format { size: 2, component: DataType::Short, normalized: false, bgra: false },
            Format { size: 3, component: DataType::Int, normalized: false, bgra: false },
            Format { size: 4, component: DataType::UnsignedByte, normalized: true, bgra: false },
            Format { size: 4, component: DataType::UnsignedShort, normalized: true, bgra: false },
        ];
        let fetch = |slot| {
            let (stream, offset, format) = (self.pick(&[0, 1]), self.pick(&[0, 4]), self.pick(&formats));
            (slot < inputs.len()).then_some(Fetch { stream, offset, format })
        };
        let streams = VertexLayout::Streams {
            strides: [16, 24, 0, 0, 0, 0, 0, 0],
            attributes: inputs,
            fetches: std::array::from_fn(fetch),
        };
        self.pick(&[VertexLayout::Packed(inputs), VertexLayout::Owned(inputs), streams])
    }

    fn key(&mut self) -> ShaderKey {
        use Topology::*;
        let mut key = self.shading();
        key.topology = self.pick(&[Dots, Triangles, Triangles, Points, Lines, Edges, Edges]);
        key.faces = Faces {
            modes: [Some(self.pick(&[PolygonMode::Point, PolygonMode::Line])), self.maybe(PolygonMode::ALL)],
            clockwise: self.flip(),
            keeps_facing: self.flip(),
        };
        let images = [Features::BITMAP, Features::COLOR_IMAGE, Features::DEPTH_IMAGE];
        let image = self.maybe(&images).filter(|_| key.topology == Triangles);
        key.features = (key.features - images.into_iter().collect()) | image.unwrap_or_default();
        for (is_drawn, features) in [
            (
                key.topology != Dots && key.draws(PolygonMode::Point),
                Features::ROUND_POINT | Features::SMOOTH_POINT,
            ),
            (
                key.draws(PolygonMode::Line),
                Features::LINE_STIPPLE | Features::COUNTED_STIPPLE | Features::SMOOTH_LINE,
            ),
            (image.is_none(), Features::POLYGON_OFFSET),
        ] {
            key.features -= if is_drawn { Features::empty() } else { features };
        }
        let mut inputs = self.attributes().with(Attribute::Position);
        key.constants = self.attributes() - inputs;
        [Attribute::Corner, Attribute::Raster].into_iter().for_each(|it| inputs.set(it, image.is_some()));
        let (is_in_table, layout) = (key.features.contains(Features::TABLE), self.layout(inputs));
        let key = PipelineKey::new(FixedKey::default(), key, layout, inputs);
        if is_in_table { key.with_table(layout).shader } else { key.shader }
    }

    fn shading(&mut self) -> ShaderKey {
        let (mut features, fog) =
            (Features::from_bits_truncate(self.0.next_u32().into()), self.maybe(FogMode::ALL));
        features
            .set(Features::ROUND_POINT, features.intersects(Features::ROUND_POINT | Features::SMOOTH_POINT));
        features.set(Features::FOG_COORD, fog.is_some() && self.flip());
        features.set(
            Features::LINE_STIPPLE,
            features.intersects(Features::LINE_STIPPLE | Features::COUNTED_STIPPLE),
        );
        ShaderKey {
            features,
            lights: std::array::from_fn(|_| {
                use LightKey as Is;
                let kinds = [Is::ON, Is::ON | Is::SPOT, Is::ON | Is::POSITIONAL, Is::all()];
                self.maybe(&kinds).unwrap_or_default()
            }),
            color_material: [(); 2].map(|()| self.maybe(ColorMaterial::ALL)),
            clip_planes: self.pick(&[0, 1, 6]),
            fog,
            alpha_test: self.maybe(CompareFunc::ALL),
            logic_op: self.maybe(LogicOp::ALL),
            outputs: Outputs(std::array::from_fn(|_| self.maybe(&STORAGES))),
            units: std::array::from_fn(|_| self.flip().then(|| self.unit())),
            ..ShaderKey::default()
        }
    }
}

#[test]
fn draw_shaders_translate_to_spirv_msl_and_hlsl() {
    let mut dice = Dice(TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    for key in (0..VARIANTS).map(|_| dice.key()) {
        translate(&source(&key, None, Habits::default()));
        if key.clip_planes > 0 {
            translate_with(
                &source(&key, None, Habits { clip_distances: true, stores_objects: true }),
                Capabilities::CLIP_DISTANCES,
            );
        }
    }
}

#[cfg(feature = "shaders")]
#[test]
fn shaders_with_programs_translate_to_spirv_msl_and_hlsl() {
    use relicgl_compiler::{StageKind, compile, link};

    use crate::record::variant::{Blueprint, Coordinates, Slot, Variant};

    const SOURCES: [(StageKind, &str); 2] = [
        (
            StageKind::Vertex,
            "#version 120\ncentroid varying vec3 v; attribute vec4 a; uniform sampler2D s;
             void main() { gl_Position = ftransform(); gl_BackColor = texture2D(s, a.xy); v = a.xyz; gl_PointSize = a.w; }",
        ),
        (
            StageKind::Fragment,
            "#version 120\ncentroid varying vec3 v; uniform sampler2D s;
             void main() {
                 if (gl_FrontFacing) gl_FragData[1] = texture2D(s, gl_PointCoord) + gl_SecondaryColor * gl_TexCoord[1];
                 gl_FragDepth = v.x + gl_FogFragCoord;
             }",
        ),
    ];
    let (capacity, mut dice) = (Default::default(), Dice(TestRng::deterministic_rng(RngAlgorithm::ChaCha)));
    let shaders = SOURCES.map(|(stage, source)| compile(stage, source.as_bytes(), &capacity).result.unwrap());
    let program = link(&shaders.each_ref(), &Default::default(), &capacity).result.map(std::sync::Arc::new);
    for _ in 0..VARIANTS / 8 {
        let (mut blueprint, mut key) = (Blueprint { executables: [1; 2], ..Default::default() }, dice.key());
        for (slot, (stage, _)) in blueprint.slots.iter_mut().zip(SOURCES) {
            *slot = Some(Slot { stage, row: 0, sampling: dice.flip().then(|| dice.unit().sampling) });
        }
        blueprint.coordinates[1] = Some(Coordinates { replaced: true, ..Default::default() });
        let variant = Variant::new(blueprint, [program.clone(), program.clone()]);
        (key.variant, key.units, key.fog) = (variant.id, Default::default(), None);
        key.features |= Features::VERTEX_PROGRAM
            | Features::FRAGMENT_PROGRAM
            | Features::READS_FACING
            | Features::PROGRAM_POINT_SIZE;
        key.features -= Features::LIGHTING;
        translate(&source(&key, Some(&variant), Habits::default()));
    }
}

#[test]
fn utility_shaders_translate_to_spirv_msl_and_hlsl() {
    translate(&Job::Accumulate.source());
    for bits in 0..16 {
        let [first, second, from_srgb, to_srgb] = [1, 2, 4, 8].map(|bit| bits & bit != 0);
        translate(&Job::Flip { palette: first, opaque: second, from_srgb, to_srgb }.source());
    }
    translate(&Job::CopySamples.source());
    for flag in [false, true] {
        use Words::*;
        for words in [Color, TransferredColor, Index, Stencil, Depth, DepthTexel, DepthStencilTexel] {
            translate(&Kernel::Pickup { words, multisampled: flag, storage: Storage::Bytes }.source());
        }
        for storage in STORAGES {
            translate(
                &Kernel::Pickup {
                    words: if flag { ScaledColor } else { Index },
                    multisampled: flag,
                    storage,
                }
                .source(),
            );
            translate(&Kernel::Halve { depth: false, solid: flag, storage }.source());
        }
        translate(&Kernel::Sum { multisampled: flag }.source());
        translate(
            &Stroke::Color { is_linear: flag, curve: Some(if flag { Curve::Decode } else { Curve::Encode }) }
                .source(Input::Words),
        );
        for stroke in [Stroke::Depth, Stroke::Stencil(4)] {
            translate(&stroke.source(Input::Words));
            translate(&stroke.source(Input::Planes { multisampled: flag }));
        }
        translate(&Kernel::Halve { depth: flag, solid: !flag, storage: Storage::Bytes }.source());
    }
}

#[test]
fn uniform_blocks_lie_in_wgsl_as_they_do_in_rust() {
    let module = parse(include_str!("../../shaders/uniforms.wgsl"));
    let layout_of = |name: &str| {
        let (_, found) = module.types.iter().find(|(_, it)| it.name.as_deref() == Some(name)).unwrap();
        let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is no struct") };
        (
            members.iter().map(|it| (it.name.clone().unwrap(), it.offset as usize)).collect::<Vec<_>>(),
            *span as usize,
        )
    };
    macro_rules! check {
        ($($block:ident { $($field:ident),* })*) => {$(
            let fields = vec![$((stringify!($field).to_owned(), offset_of!(uniforms::$block, $field))),*];
            assert_eq!(layout_of(stringify!($block)), (fields, size_of::<uniforms::$block>()));
        )*};
    }
    check! {
        View { projection, half_viewport, clip_planes, texture_matrices, generator_planes }
        Light { ambient, diffuse, specular, position, half_vector, spot, attenuation }
        Lights { ambient, sources }
        Expansion { to_window, from_window, point_size, point_attenuation, line_width, stipple_period, depth_scale, reach }
        Pull { starts, first_word, base_vertex, instance, quads, first_count }
        Unit { constant, border_color, size, lod }
        Fragment {
            fog_color, fog, source_weight, offsets, alpha_reference, line_width, line_pattern, line_repeat, index_mask,
            sample_mask, padding, units, polygon_stipple
        }
    }
}

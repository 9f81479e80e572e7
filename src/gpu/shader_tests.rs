//! Shader variants are valid WGSL, translate for every backend, and lay uniforms out as Rust does.

use std::mem::offset_of;

use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::kernels::{Kernel, Words};
use super::shader::source;
use super::utility::Job;
use crate::record::key::{Features, HandSampling, LightKey, Sampling, ShaderKey, Stage, UnitKey};
use crate::record::uniforms;
use crate::state::attribute::{Attribute, AttributeSet};
use crate::texture::BaseFormat;
use crate::*;

const VARIANTS: usize = 400;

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
            compare: self.maybe(CompareFunc::ALL).filter(|_| depth),
        };
        let format = self.pick(&[Alpha, Luminance, LuminanceAlpha, Intensity, Rgb, Rgba]);
        let sources = &CombineSource::ALL[CombineSource::Texture as usize..];
        UnitKey {
            generators: [4, 4, 2, 2].map(|modes| {
                self.maybe(&TexGenMode::ALL[..=modes]).filter(|&it| modes == 4 || it != TexGenMode::SphereMap)
            }),
            has_matrix: self.flip(),
            sampling: Sampling { target, format, biased: self.flip(), by_hand: self.maybe(&[by_hand]) },
            stages: [(); 2].map(|()| Stage {
                function: self.pick(CombineFunc::ALL),
                arguments: [(); 3].map(|()| (self.pick(sources), self.pick(CombineOperand::ALL))),
                scale: self.pick(&[1, 2, 4]),
            }),
        }
    }

    fn key(&mut self) -> ShaderKey {
        let shapes = [
            Features::LINE_STIPPLE | Features::SMOOTH_LINE,
            Features::ROUND_POINT | Features::SMOOTH_POINT,
            Features::BITMAP,
            Features::COLOR_IMAGE,
            Features::DEPTH_IMAGE,
        ];
        let shape = self.maybe(&shapes);
        let mut features = Features::from_bits_truncate(self.0.next_u32()) - shapes.into_iter().collect();
        features |= shape.unwrap_or_default();
        let fog = self.maybe(FogMode::ALL);
        features.set(Features::FOG_COORD, fog.is_some() && self.flip());
        let mut inputs = AttributeSet::POSITION;
        Attribute::ALL[1..=Attribute::Index as usize]
            .iter()
            .for_each(|&attribute| inputs.set(attribute, self.flip()));
        inputs.set(Attribute::Raster, shape.is_some());
        ShaderKey {
            features,
            inputs,
            integer_inputs: self.pick(&[AttributeSet::EMPTY, AttributeSet::POSITION]),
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
            units: std::array::from_fn(|_| self.flip().then(|| self.unit())),
        }
    }
}

#[test]
fn draw_shaders_translate_to_spirv_msl_and_hlsl() {
    let mut dice = Dice(TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    for key in (0..VARIANTS).map(|_| dice.key()) {
        translate(&source(&key, false));
        if key.clip_planes > 0 {
            translate_with(&source(&key, true), Capabilities::CLIP_DISTANCES);
        }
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
            translate(&Kernel::Pickup { words, multisampled: flag }.source());
        }
        translate(&Kernel::Halve { depth: flag, solid: !flag }.source());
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
        Object { modelview, normal_matrix, current }
        View { projection, clip_planes, texture_matrices, generator_planes }
        Light { ambient, diffuse, specular, position, half_vector, spot, attenuation }
        Lights { ambient, sources }
        Material { ambient, diffuse, specular, emission, indexes_shininess }
        Unit { constant, border_color, size, lod }
        Fragment {
            fog_color, fog, source_weight, alpha_reference, line_width, line_pattern, line_repeat, index_mask,
            sample_mask, padding, units, polygon_stipple
        }
    }
}

//! Gives a program to naga as the engine would, and translates it for every backend. The fuzz targets use it too.

use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use relicgl_compiler::{DIRECTIVES, Program, Sampler, Stage};

/// The least that the engine supplies, and an entry point.
fn surround(kind: &str, stage: &Stage) -> String {
    let mut text = format!(
        "{DIRECTIVES}{}
        @group(0) @binding(0) var<uniform> rows: array<vec4u, 4096>;
        @group(0) @binding(1) var image: texture_3d<f32>;
        @group(0) @binding(2) var filtering: sampler;
        fn {kind}_row(row: u32) -> vec4u {{ return rows[row]; }}
        fn vertex_transform(position: vec4f) -> vec4f {{ return position; }}\n",
        stage.wgsl
    );
    for Sampler { row, .. } in &stage.samplers {
        text += &format!(
            "fn {kind}_sample_level{row}(at: vec3f, level: f32) -> vec4f {{ return textureSampleLevel(image, filtering, at, level); }}
            fn {kind}_sample_gradients{row}(at: vec3f, dx: vec3f, dy: vec3f) -> vec4f {{ return textureSampleGrad(image, filtering, at, dx, dy); }}
            fn fragment_sample_bias{row}(at: vec3f, bias: f32) -> vec4f {{ return textureSampleBias(image, filtering, at, bias); }}\n"
        );
    }
    let inputs: String = stage.inputs.iter().map(|port| format!("{kind}_in_{port} = given; ")).collect();
    let outputs: String = stage.outputs.iter().map(|port| format!(" + {kind}_out_{port}")).collect();
    let result = if kind == "vertex" { "@builtin(position)" } else { "@location(0)" };
    text + &format!(
        "@{kind} fn main(@location(0) given: vec4f) -> {result} vec4f {{ {inputs}{kind}_program(); return given{outputs}; }}"
    )
}

fn translate_module(source: &str) -> Result<(), String> {
    let module = naga::front::wgsl::parse_str(source).map_err(|error| error.emit_to_string(source))?;
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module);
    let info = info.map_err(|error| error.emit_to_string(source))?;
    spv::write_vec(&module, &info, &Default::default(), None).map_err(|error| format!("SPIR-V: {error}"))?;
    let options = msl::Options { lang_version: (2, 0), ..Default::default() };
    msl::write_string(&module, &info, &options, &Default::default())
        .map_err(|error| format!("MSL: {error}"))?;
    let (options, pipeline) = Default::default();
    let written = hlsl::Writer::new(String::new(), &options, &pipeline).write(&module, &info, None);
    written.map(drop).map_err(|error| format!("HLSL: {error}"))
}

pub fn translate(program: &Program) -> Result<(), String> {
    let stages = [("vertex", &program.vertex), ("fragment", &program.fragment)];
    stages.into_iter().try_for_each(|(kind, stage)| {
        stage.iter().try_for_each(|stage| translate_module(&surround(kind, stage)))
    })
}

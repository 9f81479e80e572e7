// The uniform blocks. `src/record/uniforms.rs` says what the packed fields hold.

struct View {
    projection: mat4x4f,
    half_viewport: vec4f,
    clip_planes: array<vec4f, 6>,
    texture_matrices: array<mat4x4f, 8>,
    generator_planes: array<mat4x4f, 8>,
}

struct Light {
    ambient: vec4f,
    diffuse: vec4f,
    specular: vec4f,
    position: vec4f,
    half_vector: vec4f,
    spot: vec4f,
    attenuation: vec4f,
}

struct Lights {
    ambient: vec4f,
    sources: array<Light, 8>,
}

struct Expansion {
    to_window: vec4f,
    from_window: vec4f,
    point_size: vec4f,
    point_attenuation: vec4f,
    line_width: f32,
    stipple_period: f32,
    depth_scale: f32,
    reach: f32,
}

struct Pull {
    starts: vec4u,
    first_word: u32,
    base_vertex: i32,
    instance: u32,
    quads: u32,
    first_count: u32,
}

struct Unit {
    constant: vec4f,
    border_color: vec4f,
    size: vec4f,
    lod: vec4f,
}

struct Fragment {
    fog_color: vec4f,
    fog: vec4f,
    source_weight: vec4f,
    offsets: array<vec4f, 3>,
    alpha_reference: f32,
    line_width: f32,
    line_pattern: u32,
    line_repeat: u32,
    index_mask: u32,
    sample_mask: u32,
    padding: vec2u,
    units: array<Unit, 8>,
    polygon_stipple: array<vec4u, 8>,
}

@group(0) @binding(1) var<uniform> view: View;
@group(0) @binding(2) var<uniform> lights: Lights;
@group(0) @binding(3) var<uniform> expansion: Expansion;
@group(0) @binding(4) var<uniform> pull: Pull;
@group(1) @binding(0) var<uniform> fragment: Fragment;

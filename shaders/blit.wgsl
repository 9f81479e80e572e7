// Draws an image on a framebuffer, stretched: as colours, as depths, or as one bit of stencil.
// Depth and stencil come as a texture holds them.

@vertex
fn vertex_main(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(corner & 1, corner >> 1)) * 4.0 - 1.0, 0, 1);
}

#if PLANE
// In place of an image, the depth and stencil of a buffer like the one that is drawn on.
@group(0) @binding(0) var depths: {{PLANE}}<f32>;
@group(0) @binding(1) var stencils: {{PLANE}}<u32>;

struct Fragment {
    @builtin(position) position: vec4f,
#if MULTISAMPLED
    @builtin(sample_index) sample: u32,
#end
}

fn sample_of(fragment: Fragment) -> u32 {
#if MULTISAMPLED
    return fragment.sample;
#else
    return 0;
#end
}

fn depth_of(fragment: Fragment) -> f32 {
    return textureLoad(depths, vec2u(fragment.position.xy), sample_of(fragment)).r;
}

fn stencil_of(fragment: Fragment) -> u32 {
    return textureLoad(stencils, vec2u(fragment.position.xy), sample_of(fragment)).r;
}
#else
struct Fragment {
    @builtin(position) position: vec4f,
}

struct Job {
    // Take a place in the framebuffer to one in the image.
    scale: vec2f,
    offset: vec2f,
    // The first pixel that is drawn, and the image's last.
    corner: vec2f,
    last: vec2f,
}

@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var<uniform> job: Job;

fn place_of(position: vec4f) -> vec2f {
    return (position.xy - job.corner) * job.scale + job.offset;
}

fn texel(at: vec2f) -> vec4f {
    let stored = textureLoad(image, vec2u(clamp(at, vec2f(), job.last)), 0);
#if DECODES
    return decoded(stored);
#else
    return stored;
#end
}

fn depth_of(fragment: Fragment) -> f32 {
    return dot(round(texel(place_of(fragment.position)).rgb * 255.0), vec3f(65536, 256, 1)) / 16777215.0;
}

fn stencil_of(fragment: Fragment) -> u32 {
    return u32(round(texel(place_of(fragment.position)).a * 255.0));
}
#end

#if COLOR
@fragment
fn fragment_main(@builtin(position) position: vec4f) -> @location(0) vec4f {
#if LINEAR
    let at = floor(place_of(position) - 0.5);
    let shares = place_of(position) - 0.5 - at;
    let below = mix(texel(at), texel(at + vec2f(1, 0)), shares.x);
    let color = mix(below, mix(texel(at + vec2f(0, 1)), texel(at + 1.0), shares.x), shares.y);
#else
    let color = texel(place_of(position));
#end
#if ENCODES
    return encoded(saturate(color));
#else
    return color;
#end
}
#end

#if DEPTH
@fragment
fn fragment_main(fragment: Fragment) -> @builtin(frag_depth) f32 {
    return depth_of(fragment);
}
#end

// No baseline shader can write stencil, so a fragment sets its bit by surviving.
#if STENCIL
@fragment
fn fragment_main(fragment: Fragment) {
    if (stencil_of(fragment) & {{STENCIL}}u) != {{STENCIL}}u {
        discard;
    }
}
#end

// Writes a word for each pixel of an area of a framebuffer. Baseline WebGPU cannot copy 24-bit depth
// or part of a multisampled buffer, and no copy applies pixel transfer.

struct Job {
    corner: vec2u,
    size: vec2u,
    // The words from one row to the next.
    pitch: u32,
    depth_scale: f32,
    depth_bias: f32,
    table: array<vec4u, 64>,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read_write> words: array<u32>;
#if COLOR DEPTH
@group(0) @binding(2) var plane: {{TEXTURE}}<f32>;
#end
#if STENCIL
@group(0) @binding({{STENCIL}}) var stencil: {{TEXTURE}}<u32>;
#end

fn entry(index: u32) -> u32 {
    return job.table[index / 4][index % 4];
}

fn word(pixel: vec2u) -> u32 {
    var word = 0u;
#if COLOR
    var color = textureLoad(plane, pixel, 0);
#if MULTISAMPLED
    color = (color + textureLoad(plane, pixel, 1) + textureLoad(plane, pixel, 2) + textureLoad(plane, pixel, 3)) / 4.0;
#end
    word = pack4x8unorm(color);
#if INDEX
    word = entry(word & 255);
#end
#if TRANSFER
    word = (entry(word & 255) & 0xff) | (entry((word >> 8) & 255) & 0xff00)
        | (entry((word >> 16) & 255) & 0xff0000) | (entry(word >> 24) & 0xff000000);
#end
#end

#if STENCIL
    word = entry(textureLoad(stencil, pixel, 0).r);
#end
#if DEPTH
    let depth = saturate(textureLoad(plane, pixel, 0).r * job.depth_scale + job.depth_bias);
#if TEXEL
    // Rounds depth * (2^24 - 1), which is too fine for one float.
    let scaled = depth * 16777216.0;
    let bits = u32(i32(scaled) + i32(floor(fract(scaled) - depth + 0.5)));
    word = (bits >> 16) | (bits & 0xff00) | ((bits & 255) << 16) | (word << 24);
#else
    word = bitcast<u32>(depth);
#end
#end
    return word;
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) at: vec3u) {
    if all(at.xy < job.size) {
        words[at.y * job.pitch + at.x] = word(job.corner + at.xy);
    }
}

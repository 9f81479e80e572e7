// Writes the words of each pixel of an area of a framebuffer. Baseline WebGPU cannot copy 24-bit depth
// or part of a multisampled buffer, and no copy applies pixel transfer.

struct Job {
    corner: vec2u,
    size: vec2u,
    // The words from one row to the next.
    pitch: u32,
    depth_scale: f32,
    depth_bias: f32,
    // For scaled colours it starts with the scale, the bias and the two bounds.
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

#if COLOR
fn color_at(pixel: vec2u) -> vec4f {
    var color = textureLoad(plane, pixel, 0);
#if MULTISAMPLED
    color = (color + textureLoad(plane, pixel, 1) + textureLoad(plane, pixel, 2) + textureLoad(plane, pixel, 3)) / 4.0;
#end
#if SCALED
    // A channel that the format lacks may hold anything, even an infinity.
    let scale = bitcast<vec4f>(job.table[0]);
    color = select(color * scale, vec4f(), scale == vec4f()) + bitcast<vec4f>(job.table[1]);
    color = clamp(color, bitcast<vec4f>(job.table[2]), bitcast<vec4f>(job.table[3]));
#end
    return color;
}
#end

fn word(pixel: vec2u) -> u32 {
    var word = 0u;
#if COLOR
    word = pack4x8unorm(color_at(pixel));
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
        let first = at.y * job.pitch + at.x * WORDS;
#if EXACT
        store(first, color_at(job.corner + at.xy));
#else
#if WIDE
        store(first, unpack4x8unorm(word(job.corner + at.xy)));
#else
        words[first] = word(job.corner + at.xy);
#end
#end
    }
}

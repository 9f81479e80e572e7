// Passes that work on whole pixels: showing a picture, accumulating, and copying samples.

struct Varyings {
    @builtin(position) position: vec4f,
    // From 0 to 1, with y running against the rows.
    @location(0) flipped: vec2f,
}

// One triangle that covers the target.
@vertex
fn vertex_main(@builtin(vertex_index) corner: u32) -> Varyings {
    let at = vec2f(vec2u(corner & 1, corner >> 1)) * 2.0;
    return Varyings(vec4f(at * 2.0 - 1.0, 0, 1), at);
}

#if FLIP
@group(0) @binding(0) var picture: texture_2d<f32>;
#if PALETTE
@group(0) @binding(1) var palette: texture_2d<f32>;
#end

// Between GL's rows, which run from the bottom, and everyone else's. GL's values are never converted,
// so what an sRGB texture does to them is undone.
@fragment
fn fragment_main(in: Varyings) -> @location(0) vec4f {
    var color = textureLoad(picture, vec2u(in.flipped * vec2f(textureDimensions(picture))), 0);
#if PALETTE
    color = textureLoad(palette, vec2u(u32(color.r * 255.0 + 0.5), 0), 0);
#end
#if OPAQUE
    color.a = 1.0;
#end
#if FROM_SRGB
    color = encoded(color);
#end
#if TO_SRGB
    color = decoded(color);
#end
    return color;
}
#end

#if ACCUMULATE
@group(0) @binding(0) var accumulated: texture_2d<f32>;
@group(0) @binding(1) var colors: texture_2d<f32>;
@group(0) @binding(2) var<uniform> weights: array<vec4f, 3>;

@fragment
fn fragment_main(in: Varyings) -> @location(0) vec4f {
    let pixel = vec2u(in.position.xy);
    return textureLoad(accumulated, pixel, 0) * weights[0] + textureLoad(colors, pixel, 0) * weights[1] + weights[2];
}
#end

// WebGPU cannot copy part of a multisampled texture.
#if COPY_SAMPLES
@group(0) @binding(0) var samples: texture_multisampled_2d<f32>;

@fragment
fn fragment_main(@builtin(position) position: vec4f, @builtin(sample_index) index: u32) -> @location(0) vec4f {
    return textureLoad(samples, vec2u(position.xy), index);
}
#end

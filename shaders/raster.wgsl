// The parts of GL's rasterisation that a GPU lacks: stipples, smoothing, clip planes and pictures.

// The polygon modes, numbered as `Fragment::offsets` has them.
const POINT = 0.0;
const LINE = 1.0;
const FILL = 2.0;

// Whether a fragment is of that kind, in a draw that has some that are.
fn is_kind(in: Varyings, mode: f32) -> bool {
#if MIXED
    return in.shape.z == mode;
#else
    return true;
#end
}

#if BITMAP COLOR_IMAGE DEPTH_IMAGE
#if COPIED_IMAGE
@group(3) @binding(4) var copied: texture_2d<f32>;

// `shape` holds the picture's rows and the words in a row.
fn picture_color(in: Varyings) -> vec4f {
    return textureLoad(copied, min(vec2u(max(in.place, vec2f())), vec2u(in.shape.yx + 0.5) - 1), 0);
}

fn picture_word(in: Varyings, pixels_in_word: u32) -> u32 {
    return pack4x8unorm(picture_color(in));
}
#else
@group(1) @binding(1) var<storage, read> picture_words: array<u32>;

// `shape` holds the picture's first word and the words in a row.
fn picture_word(in: Varyings, pixels_in_word: u32) -> u32 {
    let pixel = vec2u(max(in.place, vec2f()));
    let row_words = u32(in.shape.y);
    return picture_words[u32(in.shape.x) + pixel.y * row_words + min(pixel.x / pixels_in_word, row_words - 1)];
}

fn picture_color(in: Varyings) -> vec4f {
    return unpack4x8unorm(picture_word(in, 1));
}
#end
#end

fn has_bit(bits: u32, position: u32) -> bool {
    return ((bits >> position) & 1) == 1;
}

#if FIRST_DISTANCES
// A centre that lies on a cut belongs to one side, as on any edge of a polygon: the test is made just beside it.
fn is_inside(distances: vec4f) -> bool {
    return all(distances + dpdx(distances) / 256.0 + dpdy(distances) / 2048.0 >= vec4f());
}
#end

// Whether the primitive has a fragment here at all.
fn is_rasterized(in: Varyings) -> bool {
    var present = true;
#if FIRST_DISTANCES
    present &= !is_kind(in, FILL) | is_inside(in.first_distances);
#end
#if LAST_DISTANCES
    present &= !is_kind(in, FILL) | is_inside(in.fog.yzyz);
#end
#if POLYGON_STIPPLE
    let pixel = vec2u(in.position.xy) % 32;
    present &= !is_kind(in, FILL) || has_bit(fragment.polygon_stipple[pixel.y / 4][pixel.y % 4], pixel.x);
#end
#if LINE_STIPPLE
    // `place.x` counts pixels along the line, and `shape.y` those of the lines before it.
    let bit = u32(max(in.place.x + in.shape.y, 0.0)) / fragment.line_repeat % 16;
    present &= !is_kind(in, LINE) || has_bit(fragment.line_pattern, bit);
#end
#if ROUND_POINT
    // `place` is the offset from the centre, and `shape.x` the radius.
    present &= !is_kind(in, POINT) || dot(in.place, in.place) <= in.shape.x * in.shape.x;
#end
#if BITMAP
    present &= has_bit(picture_word(in, 32), u32(max(in.place.x, 0.0)) % 32);
#end
    return present;
}

#if SMOOTH_POINT
// Falls to 0 over the disc's outermost pixel.
fn point_coverage(in: Varyings) -> f32 {
    let outer = in.shape.x * in.shape.x;
    let inner = (in.shape.x - 1.0) * (in.shape.x - 1.0);
    return saturate((outer - dot(in.place, in.place)) / max(outer - inner, 1e-6));
}
#end

#if SMOOTH_LINE
// The share of a pixel-sized square that lies in the line's rectangle, whose length is `shape.x`.
fn line_coverage(in: Varyings) -> f32 {
    let along = min(in.place.x + 0.5, in.shape.x) - max(in.place.x - 0.5, 0.0);
    return saturate(along) * saturate((fragment.line_width + 1.0) / 2.0 - abs(in.place.y));
}
#end

#if OFFSET_FILL
// The offset is no part of a pipeline, and its unit does not depend on the depth buffer's format.
fn offset_depth(in: Varyings) -> f32 {
    let depth = in.position.z;
    let offset = fragment.offsets[u32(FILL)];
    let slope = max(abs(dpdx(depth)), abs(dpdy(depth)));
    return select(depth, saturate(depth + (offset.x * slope + offset.y)), is_kind(in, FILL));
}
#end

// Sampling that no baseline sampler does. A border colour is mixed into one ordinary sample by its
// weight. Border texels and depth textures are filtered tap by tap.

#if UNITS_BY_HAND
// The two mipmap levels of a sample, the second's share, and whether the filter is linear.
struct Levels {
    first: f32,
    second: f32,
    share: f32,
    is_linear: bool,
    is_minified: bool,
}

fn level_size(base: vec3f, level: f32) -> vec3f {
    return max(floor(base / f32(1u << u32(level))), vec3f(1));
}

fn depth_of(bytes: vec4f) -> vec4f {
    return vec4f(dot(bytes.rgb, vec3f(65536, 256, 1)) / 16777215.0);
}

// Texel -1 and texel `size` are the border.
fn wrap_repeat(texel: i32, size: i32) -> i32 { return texel - size * i32(floor((f32(texel) + 0.5) / f32(size))); }
fn wrap_clamp(texel: i32, size: i32) -> i32 { return clamp(texel, -1, size); }
fn wrap_clamp_to_border(texel: i32, size: i32) -> i32 { return clamp(texel, -1, size); }
fn wrap_clamp_to_edge(texel: i32, size: i32) -> i32 { return clamp(texel, 0, size - 1); }
fn wrap_mirrored_repeat(texel: i32, size: i32) -> i32 {
    let in_pair = wrap_repeat(texel, 2 * size);
    return min(in_pair, 2 * size - 1 - in_pair);
}

#each UNITS_BY_HAND
// `detail` is the level of detail before any bias.
fn levels$(detail: f32) -> Levels {
    let settings = fragment.units[$].lod;
    let lod = clamp(detail + settings.x, settings.y, settings.z);
    var levels = Levels(0, 0, 0, select({{MAG_IS_LINEAR$}}, {{MIN_IS_LINEAR$}}, lod > 0.0), lod > 0.0);
#if MIPMAPS$
    let level = clamp(lod, 0.0, settings.w);
#if BLENDS_MIPMAPS$
    levels.first = floor(level);
    levels.second = ceil(level);
    levels.share = fract(level);
#else
    levels.first = max(ceil(level - 0.5), 0.0);
#end
#end
    return levels;
}

// GL_CLAMP clamps the coordinate, short of the last texel's far edge.
fn clamped$(at: vec3f) -> vec3f {
    return select(at, clamp(at, vec3f(0), vec3f(0.9999999)), vec3<bool>({{CLAMPS$}}));
}

#if BY_TAPS$
fn tap$(place: vec2i, size: vec2i, level: i32, reference: f32) -> vec4f {
    let at = vec2i(wrap_{{WRAP_S$}}(place.x, size.x), wrap_{{WRAP_T$}}(place.y, size.y));
#if BORDER_TEXELS$
    var texel = textureLoad(image$, at + {{BORDER_TEXELS$}}, level);
#else
    var texel = textureLoad(image$, clamp(at, vec2i(), size - 1), level);
#end
#if DEPTH$
    texel = depth_of(round(texel * 255.0));
#end
#if !BORDER_TEXELS$
    texel = select(texel, fragment.units[$].border_color.rrrr, any(at < vec2i()) || any(at >= size));
#end
#if COMPARE$
    texel = vec4f(f32(is_{{COMPARE$}}(reference, texel.r)));
#end
    return texel;
}

fn filter_level$(at: vec3f, reference: f32, level: f32, is_linear: bool) -> vec4f {
    let size = level_size(fragment.units[$].size.xyz, level).xy;
    let place = clamped$(at).xy * size - select(0.0, 0.5, is_linear);
    let corner = vec2i(floor(place));
    let shares = select(vec2f(), fract(place), is_linear);
    let below = mix(
        tap$(corner, vec2i(size), i32(level), reference),
        tap$(corner + vec2i(1, 0), vec2i(size), i32(level), reference),
        shares.x,
    );
    let above = mix(
        tap$(corner + vec2i(0, 1), vec2i(size), i32(level), reference),
        tap$(corner + vec2i(1, 1), vec2i(size), i32(level), reference),
        shares.x,
    );
    return mix(below, above, shares.y);
}

fn filter_by_taps$(at: vec3f, reference: f32, detail: f32) -> vec4f {
    let levels = levels$(detail);
    var texel = filter_level$(at, reference, levels.first, levels.is_linear);
#if BLENDS_MIPMAPS$
    texel = mix(texel, filter_level$(at, reference, levels.second, levels.is_linear), levels.share);
#end
    return texel;
}
#else
// How much of a sample's weight falls on a level's image, and not on its border.
fn share_inside$(at: vec3f, level: f32, is_linear: bool) -> f32 {
    let size = level_size(fragment.units[$].size.xyz, level);
    let place = clamped$(at) * size;
    let linear = saturate(place + 0.5) * saturate(size - place + 0.5);
    let nearest = vec3f(place >= vec3f()) * vec3f(place < size);
    let shares = select(vec3f(1), select(nearest, linear, is_linear), vec3<bool>({{REACHES_BORDER$}}));
    return shares.x * shares.y * shares.z;
}

// `texel` is an ordinary sample, clamped to the edge.
fn with_border$(at: vec3f, texel: vec4f, detail: f32) -> vec4f {
    let levels = levels$(detail);
    let border = fragment.units[$].border_color;
    let first = share_inside$(at, levels.first, levels.is_linear);
    let second = share_inside$(at, levels.second, levels.is_linear);
#if PICKS_LEVELS$
    // At level 0 exactly, the sampler would magnify.
    let finer = textureSampleLevel(image$, sampler$, at.{{AXES$}}, max(levels.first, f32(levels.is_minified) / 1024.0));
    let coarser = textureSampleLevel(image$, sampler$, at.{{AXES$}}, levels.second);
    return mix(mix(border, finer, first), mix(border, coarser, second), levels.share);
#else
    var color = mix(border, texel, first);
#if BLENDS_MIPMAPS$
    // Near an edge, the second level has another share than the first.
    let excess = (second - first) * levels.share;
    if excess != 0.0 {
        color += (textureSampleLevel(image$, sampler$, at.{{AXES$}}, levels.second) - border) * excess;
    }
#end
    return color;
#end
}
#end
#end
#end

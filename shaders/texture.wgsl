// Each unit's texel, and the environments that combine texels with a fragment's colour.

#if IMAGES
// Texels hold RGBA as it was given. These take what each base format keeps.
fn as_alpha(texel: vec4f) -> vec4f { return vec4f(0, 0, 0, texel.a); }
fn as_luminance(texel: vec4f) -> vec4f { return vec4f(texel.rrr, 1); }
fn as_luminance_alpha(texel: vec4f) -> vec4f { return texel.rrra; }
fn as_intensity(texel: vec4f) -> vec4f { return texel.rrrr; }
fn as_red(texel: vec4f) -> vec4f { return vec4f(texel.r, 0, 0, 1); }
fn as_rg(texel: vec4f) -> vec4f { return vec4f(texel.rg, 0, 1); }
fn as_rgb(texel: vec4f) -> vec4f { return vec4f(texel.rgb, 1); }
fn as_rgba(texel: vec4f) -> vec4f { return texel; }

// A 1D texture is a 2D one with a single row.
fn in_texture1d(given: vec3f) -> vec3f { return vec3f(given.x, 0.5, 0.5); }
fn in_texture2d(given: vec3f) -> vec3f { return vec3f(given.xy, 0.5); }
fn in_texture3d(given: vec3f) -> vec3f { return given; }
fn in_cube_map(given: vec3f) -> vec3f { return given; }

#each IMAGES
@group(2) @binding(2 * $) var image$: {{TEXTURE_TYPE$}}<f32>;
@group(2) @binding(2 * $ + 1) var sampler$: sampler;

fn in_image$(given: vec3f) -> vec3f {
#if IN_TEXELS$
    return in_texture2d(given) / vec3f(vec2f(textureDimensions(image$)), 1);
#else
    return in_{{TARGET$}}(given);
#end
}

// The level of detail, if the shader must work it out.
fn detail_between$(at: vec3f, dx: vec3f, dy: vec3f) -> f32 {
#if CUBE$
    let size = fragment.units[$].size.xyz * 0.5 / max(max(abs(at.x), abs(at.y)), abs(at.z));
#else
    let size = fragment.units[$].size.xyz;
#end
    return log2(max(length(dx * size), length(dy * size)));
}

fn detail_at$(at: vec3f) -> f32 {
#if !BY_HAND$
    return 0.0;
#else
#if CUBE$
    let place = filtered_place$(at);
#else
    let place = at;
#end
    return detail_between$(vec3f(0.5), dpdx(place), dpdy(place));
#end
}

// The texel that GL gives, where the GPU's sampler gives `sampled`.
fn resolved$(at: vec3f, reference: f32, detail: f32, sampled: vec4f) -> vec4f {
#if BY_TAPS$
    return as_{{FORMAT$}}(filter_by_taps$(at, saturate(reference), detail));
#else
#if UNFILTERED$
    return as_{{FORMAT$}}(filter_by_samples$(at, detail));
#else
    var texel = sampled;
#if DEPTH$
    // A cube map has no taps to load, so it is compared after filtering.
    texel = depth_of(texel * 255.0);
#if COMPARE$
    texel = vec4f(f32(is_{{COMPARE$}}(saturate(reference), texel.r)));
#end
#end
#if BY_HAND$
    texel = with_border$(at, texel, detail);
#end
    return as_{{FORMAT$}}(texel);
#end
#end
}
#end
#end

#if UNITS
#each UNITS
fn texel$(given: vec4f) -> vec4f {
#if DIRECTED$
    // r is in use, so q is the reference.
    let at = given.xyz;
    let reference = given.w;
#else
    let at = in_image$(given.xyz / given.w);
    let reference = given.z / given.w;
#end
#if BIASED$
    return resolved$(at, reference, detail_at$(at), textureSampleBias(image$, sampler$, at.{{AXES$}}, {{BIAS$}}));
#else
    return resolved$(at, reference, detail_at$(at), textureSample(image$, sampler$, at.{{AXES$}}));
#end
}
#end

fn src_color(source: vec4f) -> vec4f { return source; }
fn one_minus_src_color(source: vec4f) -> vec4f { return 1.0 - source; }
fn src_alpha(source: vec4f) -> vec4f { return source.aaaa; }
fn one_minus_src_alpha(source: vec4f) -> vec4f { return 1.0 - source.aaaa; }

fn combine_replace(a: vec4f, b: vec4f, c: vec4f) -> vec4f { return a; }
fn combine_modulate(a: vec4f, b: vec4f, c: vec4f) -> vec4f { return a * b; }
fn combine_add(a: vec4f, b: vec4f, c: vec4f) -> vec4f { return a + b; }
fn combine_add_signed(a: vec4f, b: vec4f, c: vec4f) -> vec4f { return a + b - 0.5; }
fn combine_interpolate(a: vec4f, b: vec4f, c: vec4f) -> vec4f { return mix(b, a, c); }
fn combine_subtract(a: vec4f, b: vec4f, c: vec4f) -> vec4f { return a - b; }
fn combine_dot3_rgb(a: vec4f, b: vec4f, c: vec4f) -> vec4f { return vec4f(4.0 * dot(a.rgb - 0.5, b.rgb - 0.5)); }
fn combine_dot3_rgba(a: vec4f, b: vec4f, c: vec4f) -> vec4f { return combine_dot3_rgb(a, b, c); }

fn textured(in: Varyings, from_primary_color: vec4f) -> vec4f {
#each UNITS
    let from_texture$ = texel$(in.tex_coord$);
#end
    var from_previous = from_primary_color;
#each UNITS
    {
        let from_texture = from_texture$;
        let from_constant = fragment.units[$].constant;
        let rgb = combine_{{RGB_FUNCTION$}}({{RGB_ARGUMENTS$}}).rgb * {{RGB_SCALE$}};
        let alpha = combine_{{ALPHA_FUNCTION$}}({{ALPHA_ARGUMENTS$}}).a * {{ALPHA_SCALE$}};
        from_previous = limited(vec4f(rgb, alpha));
    }
#end
    return from_previous;
}
#end

// Each unit's texel, and the environments that combine texels with a fragment's colour.

#if UNITS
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
fn in_texture1d(given: vec4f) -> vec3f { return vec3f(given.x / given.w, 0.5, 0.5); }
fn in_texture2d(given: vec4f) -> vec3f { return vec3f(given.xy / given.w, 0.5); }
fn in_texture3d(given: vec4f) -> vec3f { return given.xyz / given.w; }
fn in_cube_map(given: vec4f) -> vec3f { return given.xyz; }

#each UNITS
@group(2) @binding(2 * $) var image$: {{TEXTURE_TYPE$}}<f32>;
@group(2) @binding(2 * $ + 1) var sampler$: sampler;

fn texel$(given: vec4f) -> vec4f {
#if IN_TEXELS$
    let at = in_texture2d(given) / vec3f(vec2f(textureDimensions(image$)), 1);
#else
    let at = in_{{TARGET$}}(given);
#end
#if BY_TAPS$
    return as_{{FORMAT$}}(filter_by_taps$(at, saturate(given.z / given.w)));
#else
#if UNFILTERED$
    return as_{{FORMAT$}}(filter_by_samples$(at));
#else
#if BIASED$
    var texel = textureSampleBias(image$, sampler$, at.{{AXES$}}, fragment.units[$].lod.x);
#else
    var texel = textureSample(image$, sampler$, at.{{AXES$}});
#end
#if DEPTH$
    // A cube map has no taps to load, so it is compared after filtering. r is in use, so q is the reference.
    texel = depth_of(texel * 255.0);
#if COMPARE$
    texel = vec4f(f32(is_{{COMPARE$}}(saturate(given.w), texel.r)));
#end
#end
#if BY_HAND$
    texel = with_border$(at, texel);
#end
    return as_{{FORMAT$}}(texel);
#end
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

// A fragment, from its varyings to what the blender takes, in the order of GL's stages.

struct Output {
#each OUTPUTS
    @location($) color$: vec4f,
#end
#if TALLY
    @location({{TALLY_LOCATION}}) tally: vec4f,
#end
#if DEPTH_IMAGE OFFSET_FILL OWN_DEPTH
    @builtin(frag_depth) depth: f32,
#end
}

// Colours are clamped unless they go to a buffer of floats.
fn limited(color: vec4f) -> vec4f {
#if UNCLAMPED
    return color;
#else
    return saturate(color);
#end
}

// A value at the precision of the colour buffer.
fn as_stored(value: f32) -> f32 {
#if UNCLAMPED
    return value;
#else
#if FINE
    return round(value * 65535.0);
#else
    return round(value * 255.0);
#end
#end
}

#if FOG
fn fog_linear(distance: f32) -> f32 { return (fragment.fog.y - distance) * fragment.fog.z; }
fn fog_exp(distance: f32) -> f32 { return exp(-fragment.fog.x * distance); }
fn fog_exp2(distance: f32) -> f32 { return fog_exp(fragment.fog.x * distance * distance); }

fn fogged(color: vec4f, coordinate: f32) -> vec4f {
    let clearness = saturate(fog_{{FOG}}(abs(coordinate)));
#if INDEXED
    return color + (1.0 - clearness) * fragment.fog_color;
#else
    return vec4f(mix(fragment.fog_color.rgb, color.rgb, clearness), color.a);
#end
}
#end

@fragment
fn fragment_main(
    in: Varyings,
#if BACK_COLORS TELLS_FACING
    @builtin(front_facing) is_front: bool,
#end
#if ALPHA_TO_COVERAGE SAMPLE_COVERAGE SAMPLES
    // Samples are dropped one by one, as naga's SPIR-V for a sample mask is not valid in Vulkan.
    @builtin(sample_index) sample_index: u32,
#end
) -> Output {
    var out: Output;
#if !BACK_COLORS
#if !TELLS_FACING
    let is_front = true;
#end
#end
#if FIRST_DISTANCES POLYGON_STIPPLE LINE_STIPPLE ROUND_POINT BITMAP
    // It takes derivatives, so it comes before a program may discard.
    let is_there = is_rasterized(in);
#end
#if OFFSET_FILL
    out.depth = offset_depth(in);
#end
#if BACK_COLORS
    var color = select(in.back_color, in.color, is_front);
#else
    var color = in.color;
#end
#if COLOR_IMAGE
#if INDEXED
    color = vec4f(f32(picture_word(in, 1) & 255));
#else
    color = picture_color(in);
#end
#end
#if COLOR_SUM
#if BACK_COLORS
    let secondary = select(in.back_secondary, in.secondary, is_front);
#else
    let secondary = in.secondary;
#end
#else
    let secondary = vec4f(0, 0, 0, 1);
#end
#if FRAGMENT_PROGRAM
    color = run_fragment_program(in, color, secondary, is_front);
#else
#if UNITS
    color = textured(in, color);
#end
#if COLOR_SUM
    color = limited(color + vec4f(secondary.rgb, 0));
#end
#end
#if FOG
    color = fogged(color, vec3f(in.fog).x);
#end
#if SMOOTH_POINT
    color.a *= select(1.0, point_coverage(in), is_kind(in, POINT));
#end
#if SMOOTH_LINE
    color.a *= select(1.0, line_coverage(in), is_kind(in, LINE));
#end

#if FIRST_DISTANCES POLYGON_STIPPLE LINE_STIPPLE ROUND_POINT BITMAP
    if !is_there {
        discard;
    }
#end
#if ALPHA_TO_COVERAGE
    if sample_index >= u32(color.a * 4.0 + 0.5) {
        discard;
    }
#end
#if ALPHA_TO_ONE
    color.a = 1.0;
#end
#if SAMPLE_COVERAGE
    if !has_bit(fragment.sample_mask, sample_index) {
        discard;
    }
#end
#if ALPHA_TEST
    if !is_{{ALPHA_TEST}}(as_stored(color.a), as_stored(fragment.alpha_reference)) {
        discard;
    }
#end

#if INDEXED
    color = vec4f(f32(i32(floor(color.r + 0.5)) & 255) / 255.0, 0, 0, 1);
#end
#if WEIGH_SOURCE
    color *= vec4f(fragment.source_weight.rgb, 1);
#end
#each DRAWN_OUTPUTS
#if OWN_COLOR$
    let color$ = limited(fragment_out_data$);
#else
    let color$ = color;
#end
#if LOGIC_OP
#if SAMPLES
    out.color$ = with_logic$(color$, in.position.xy, sample_index);
#else
    out.color$ = with_logic$(color$, in.position.xy, 0);
#end
#else
    out.color$ = color$;
#end
#end
#if DEPTH_IMAGE
    out.depth = bitcast<f32>(picture_word(in, 1));
#end
#if OWN_DEPTH
    out.depth = saturate(fragment_out_depth.x);
#end
#if TALLY
    out.tally = vec4f(1);
#end
    return out;
}

// Filtering for 32-bit floats, which baseline WebGPU can only sample unfiltered. The sampler still wraps.

#each UNITS_UNFILTERED
// Where a sample is taken, from 0 to 1 along each axis. For a cube map that is a place on the cube.
fn filtered_place$(at: vec3f) -> vec3f {
#if CUBE$
    return at / max(max(abs(at.x), abs(at.y)), abs(at.z)) * 0.5 + 0.5;
#else
    return at;
#end
}

fn sample_level$(at: vec3f, level: f32, is_linear: bool) -> vec4f {
    if !is_linear {
        return textureSampleLevel(image$, sampler$, at.{{AXES$}}, level);
    }
    let size = level_size(fragment.units[$].size.xyz, level);
    let place = filtered_place$(at) * size - 0.5;
    var sum = vec4f();
    for (var corner = 0u; corner < {{TAPS$}}; corner++) {
        let is_far = (vec3u(corner) & vec3u(1, 2, 4)) != vec3u();
        var shares = select(1.0 - fract(place), fract(place), is_far);
        var tap = (floor(place) + vec3f(is_far) + 0.5) / size;
#if CUBE$
        // Taps stay on the face of the sample.
        let on_face = clamp(tap, 0.5 / size, 1.0 - 0.5 / size) * 2.0 - 1.0;
        tap = select(on_face, sign(at), abs(at) >= max(abs(at.yzx), abs(at.zxy)));
#end
#if FLAT_IMAGE$
        shares.z = 1.0;
#end
        sum += textureSampleLevel(image$, sampler$, tap.{{AXES$}}, level) * (shares.x * shares.y * shares.z);
    }
    return sum;
}

fn filter_by_samples$(at: vec3f, detail: f32) -> vec4f {
    let levels = levels$(detail);
    let border = fragment.units[$].border_color;
    let first = sample_level$(at, levels.first, levels.is_linear);
    var color = mix(border, first, share_inside$(at, levels.first, levels.is_linear));
#if BLENDS_MIPMAPS$
    let second = sample_level$(at, levels.second, levels.is_linear);
    color = mix(color, mix(border, second, share_inside$(at, levels.second, levels.is_linear)), levels.share);
#end
    return color;
}
#end

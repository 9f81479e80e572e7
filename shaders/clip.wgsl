// Clipping what is expanded. A wide line or point is clipped as a thin one, and may then reach outside.

#if EXPANDED
// Planes 0 to 2 are the view volume's low sides, 3 to 5 its high sides, and the user's follow.
const FIRST_USER_PLANE = 6u;
// Marks a vertex that is not a number, or has no place in the window.
const UNUSABLE = 1u << 15;

fn distance_to(plane: u32, at: Placed) -> f32 {
#if USER_PLANES
    if plane >= FIRST_USER_PLANE {
        return dot(view.clip_planes[plane - FIRST_USER_PLANE], at.eye);
    }
#end
    let inside = select(at.clip.www - at.clip.xyz, at.clip.xyz + vec3f(at.clip.ww, 0), plane < 3);
    return select(select(inside.z, inside.y, plane % 3 == 1), inside.x, plane % 3 == 0);
}

// A bit for each plane that the vertex is outside of.
fn outside(at: Placed) -> u32 {
    let low = select(vec3u(), vec3u(1, 2, 4), at.clip.xyz < -vec3f(at.clip.ww, 0));
    let both = low | select(vec3u(), vec3u(8, 16, 32), at.clip.xyz > at.clip.www);
    var planes = both.x | both.y | both.z;
#each USER_PLANES
    planes |= u32(dot(view.clip_planes[$], at.eye) < 0.0) << (FIRST_USER_PLANE + $);
#end
    // By their bits, as a compiler may take it that floats are finite.
    let sizes = bitcast<vec4u>(at.clip) & vec4u(0x7fffffff);
    return select(UNUSABLE, planes, all(sizes < vec4u(0x7f800000)) && any(sizes != vec4u()));
}

// Exact at both ends, and where they are equal.
fn between(start: vec4f, end: vec4f, share: f32) -> vec4f {
    return select(start + (end - start) * share, end + (start - end) * (1.0 - share), share > 0.5);
}

fn placed_between(start: Placed, end: Placed, share: f32) -> Placed {
    return Placed(between(start.eye, end.eye, share), between(start.clip, end.clip, share));
}

// What is left of a line.
struct Segment {
    exists: bool,
    start: Placed,
    end: Placed,
    // How far along the whole line each end is.
    shares: vec2f,
}

// Clips by all planes but those `ignored`.
fn clip_line(start: Placed, end: Placed, ignored: u32) -> Segment {
    let codes = vec2u(outside(start), outside(end)) & vec2u(~ignored);
    var planes = codes.x | codes.y;
    var segment = Segment((codes.x & codes.y) == 0 && planes < UNUSABLE, start, end, vec2f(0, 1));
    while segment.exists && planes != 0 {
        let plane = firstTrailingBit(planes);
        planes &= planes - 1;
        let distances = vec2f(distance_to(plane, segment.start), distance_to(plane, segment.end));
        let change = distances.x - distances.y;
        segment.exists = max(distances.x, distances.y) > 0.0 || all(distances == vec2f());
        // A cut runs from the end that is inside, as the other may be very far away.
        if distances.x < 0.0 {
            segment.start = placed_between(segment.end, segment.start, -distances.y / change);
            segment.shares.x = mix(segment.shares.y, segment.shares.x, -distances.y / change);
        } else if distances.y < 0.0 {
            segment.end = placed_between(segment.start, segment.end, distances.x / change);
            segment.shares.y = mix(segment.shares.x, segment.shares.y, distances.x / change);
        }
    }
    return segment;
}

fn to_window(clip: vec4f) -> vec2f {
    return clip.xy / clip.w * expansion.to_window.xy + expansion.to_window.zw;
}

// Clip coordinates for a place in the window, with the depth of `clip` moved by `offset`.
fn from_window(window: vec2f, clip: vec4f, offset: f32) -> vec4f {
    let z = clamp(clip.z + offset * clip.w, 0.0, clip.w);
    return vec4f((window - expansion.from_window.zw) * expansion.from_window.xy * clip.w, z, clip.w);
}
#end

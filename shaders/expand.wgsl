// Points, lines and the edges of polygons, each as a quadrilateral. Every corner works out its
// whole primitive, and keeps its own part.

#if EXPANDED
// The least size of a smooth point. A smaller disc can fall between pixel centres and vanish.
const LEAST_DISC = 2.0;

#if COUNTED_STIPPLE
@group(1) @binding(2) var<storage, read> stipple_counts: array<f32>;
#end

fn shaded_between(start: VertexOutput, end: VertexOutput, share: f32) -> VertexOutput {
    var out: VertexOutput;
#each INTERPOLATED
    out.$ = start.$ + (end.$ - start.$) * share;
#end
    return out;
}

fn shade_spot(spot: Spot, is_front: bool) -> VertexOutput {
    let first = shade(spot.element, is_front);
#if CUT_EDGES
    return shaded_between(first, shade(spot.towards, is_front), spot.share);
#else
    return first;
#end
}

// The varyings at `share` of the way along a piece.
fn shade_piece(piece: Piece, share: f32) -> VertexOutput {
    var out = shade_spot(piece.start, piece.is_front);
#if !TOPOLOGY_points
    out = shaded_between(out, shade_spot(piece.end, piece.is_front), share);
#end
#if FLAT
    let hub = shade(piece.hub, piece.is_front);
    out.color = hub.color;
#if COLOR_SUM
    out.secondary = hub.secondary;
#end
#end
    return out;
}

// 1, or -1 if a quadrilateral must be mirrored to face as its polygon does. `winding` is positive if it runs
// anticlockwise as it is.
fn mirroring(piece: Piece, winding: f32) -> f32 {
#if KEEPS_FACING
    return select(-1.0, 1.0, (winding * {{FRONT_SIGN}} > 0.0) == piece.is_front);
#else
    return 1.0;
#end
}

// All four corners there make a quadrilateral that is never drawn.
const NOWHERE = vec4f(0, 0, -1, 1);

#if DRAWS_point
// A sprite's coordinates, for a place from -1 to 1 across it.
fn on_sprite(at: vec2f) -> vec4f {
#if SPRITE_FROM_BELOW
    return vec4f(0.5 + at * 0.5, 0, 1);
#else
    return vec4f(0.5 + at * vec2f(0.5, -0.5), 0, 1);
#end
}

fn point_corner(piece: Piece, corner: u32) -> VertexOutput {
#if TOPOLOGY_points
    let at = place_spot(piece.start);
    let segment = Segment(outside(at) == 0, at, at, vec2f());
#else
    // The corners of a clipped polygon are where its edges start.
    var segment = segment_of(piece);
    segment.exists |= (outside(place_spot(piece.start)) & ~piece.ignored) == 0;
#end
    var out = shade_piece(piece, segment.shares.x);
    var size = expansion.point_size.x;
#if PROGRAM_POINT_SIZE
    _ = place(piece.start.element);
    size = min(max(vertex_out_point_size.x, expansion.point_size.y), expansion.point_size.z);
#end
#if ATTENUATED_POINT
    let distance = length(segment.start.eye.xyz / segment.start.eye.w);
    size /= sqrt(dot(expansion.point_attenuation.xyz, vec3f(1, distance, distance * distance)));
    size = min(max(size, expansion.point_size.y), expansion.point_size.z);
#end
#if MULTISAMPLING
    let threshold = expansion.point_size.w;
    out.color.a *= select(1.0, size * size / (threshold * threshold), size < threshold);
    size = max(size, threshold);
#end
#if SMOOTH_POINT
    size = max(size, LEAST_DISC);
#else
    size = max(size, 1.0);
#end
    var centre = to_window(segment.start.clip);
#if !ROUND_POINT
#if !SPRITE
    // A square of whole pixels. The small addition keeps float noise from tipping a whole number.
    size = ceil(size - 0.5);
    centre = floor(centre + (1.0 - size) / 2.0 + 1.0 / 512.0) + size / 2.0;
#end
#end
    let side = select(vec2f(-1), vec2f(1), vec2(corner == 1 || corner == 2, corner >= 2)) * vec2f(mirroring(piece, 1.0), 1);
    out.position = select(NOWHERE, from_window(centre + side * (size / 2.0), segment.start.clip, piece.offset), segment.exists);
#each REPLACED_UNITS
    out.tex_coord$ = on_sprite(side);
#end
#if SHAPED
    out.place = side * (size / 2.0);
    out.shape = vec3f(size / 2.0, 0, POINT);
#end
    return out;
}
#end

#if DRAWS_line
fn line_corner(piece: Piece, quad: u32, corner: u32) -> VertexOutput {
    let segment = segment_of(piece);
    let band = band_of(segment);
    let is_end = corner >= 2;
    let winding = determinant(mat2x2f(band.half_width, band.ends.zw - band.ends.xy));
    let side = select(-1.0, 1.0, corner == 1 || corner == 2) * mirroring(piece, winding);

    // The band's ends lie a little off the line's, so all is carried on to there, unless that would
    // pass the horizon. A fraction in the window is another share in clip coordinates.
    let fraction = select(band.fractions.x, band.fractions.y, is_end);
    let w = vec2f(segment.start.clip.w, segment.end.clip.w);
    let divisor = w.y + (w.x - w.y) * fraction;
    let share = select(f32(is_end), fraction * w.x / divisor, divisor > 0.0);

    var out = shade_piece(piece, mix(segment.shares.x, segment.shares.y, share));
    let window = select(band.ends.xy, band.ends.zw, is_end) + band.half_width * side;
    let clip = between(segment.start.clip, segment.end.clip, share);
    out.position = select(NOWHERE, from_window(window, clip, piece.offset), band.length > 0.0);
#if SHAPED
    out.place = vec2f(select(-FRINGE, band.length + FRINGE, is_end), side * (expansion.line_width / 2.0 + FRINGE));
    out.shape = vec3f(band.length, 0, LINE);
#end
#if COUNTED_STIPPLE
    out.shape.y = stipple_counts[pull.first_count + quad];
#end
    return out;
}
#end

#if DRAWS_fill
// One triangle of the fan that a draw of only filled polygons has, so that the depths are the same.
fn fill_corner(piece: Piece, corner: u32) -> VertexOutput {
    var element = piece.end.element;
    if corner == 0 {
        element = piece.hub;
    } else if corner == 1 {
        element = piece.start.element;
    }
    var out = shade(element, piece.is_front);
    out.shape.z = FILL;
    return out;
}
#end

@vertex
fn vertex_main(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> VertexOutput {
    let quad = index / 4;
    let piece = piece_at(quad, instance);
    var out: VertexOutput;
    out.position = NOWHERE;
#if DRAWS_point
    if piece.kind == POINT {
        out = point_corner(piece, index % 4);
    }
#end
#if DRAWS_line
    if piece.kind == LINE {
        out = line_corner(piece, quad, index % 4);
    }
#end
#if DRAWS_fill
    if piece.kind == FILL {
        out = fill_corner(piece, index % 4);
    }
#end
    return out;
}
#end

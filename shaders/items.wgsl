// What each quadrilateral of an expanded draw stands for. `src/primitive/items.rs` lists the items.

#if EXPANDED
@group(0) @binding(6) var<storage, read> items: array<u32>;

// Flags beside the first vertex of a line or an edge.
const RESTARTS_STIPPLE = 1u << 31;
const IGNORES_EDGE_FLAG = 1u << 30;
const HIDDEN = 1u << 29;
const NOTHING = -1.0;

// A vertex or, where a clip plane cuts an edge, a place on the way to another.
struct Spot {
    element: Element,
#if CUT_EDGES
    towards: Element,
    share: f32,
#end
}

struct Piece {
    // How it is drawn: as a polygon mode says, or not at all.
    kind: f32,
    start: Spot,
    end: Spot,
    // The vertex that gives a flat colour, and the hub of a filled polygon's fan.
    hub: Element,
    restarts_stipple: bool,
    is_front: bool,
    // Added to its depths, as a share of the depth range.
    offset: f32,
    // The planes that it lies in, and so is not clipped by.
    ignored: u32,
}

fn item_word(item: u32, word: u32) -> u32 {
    return items[pull.first_word + item * {{ITEM_WORDS}} + word];
}

fn at_vertex(number: u32, instance: u32) -> Spot {
    let element = element_at(number, instance);
#if CUT_EDGES
    return Spot(element, element, 0.0);
#else
    return Spot(element);
#end
}

fn place_spot(spot: Spot) -> Placed {
#if CUT_EDGES
    return placed_between(place(spot.element), place(spot.towards), spot.share);
#else
    return place(spot.element);
#end
}

fn segment_of(piece: Piece) -> Segment {
    return clip_line(place_spot(piece.start), place_spot(piece.end), piece.ignored);
}

#if TOPOLOGY_points
fn piece_at(quad: u32, instance: u32) -> Piece {
    let spot = at_vertex(item_word(quad, 0), instance);
    return Piece(POINT, spot, spot, spot.element, false, true, 0.0, 0);
}
#end

#if TOPOLOGY_lines
fn piece_at(quad: u32, instance: u32) -> Piece {
    let flags = item_word(quad, 0);
    let end = at_vertex(item_word(quad, 1), instance);
    return Piece(LINE, at_vertex(flags % HIDDEN, instance), end, end.element, flags >= RESTARTS_STIPPLE, true, 0.0, 0);
}
#end

#if TOPOLOGY_edges
// A polygon with more corners takes its facing from some of them, evenly spread.
const MEASURED_CORNERS = 16u;

// The vertex that an edge starts at.
fn corner_vertex(item: u32) -> u32 {
    return item_word(item, 0) % HIDDEN;
}

fn place_corner(item: u32, instance: u32) -> Placed {
    return place(element_at(corner_vertex(item), instance));
}

// The normal in window coordinates, whose z has the sign of the area.
fn polygon_normal(first_item: u32, edges: u32, instance: u32) -> vec3f {
    let scale = vec4f(expansion.to_window.xy, expansion.depth_scale, 1);
    let stride = (edges + MEASURED_CORNERS - 1) / MEASURED_CORNERS;
    let origin = place_corner(first_item, instance).clip * scale;
    var last = place_corner(first_item + stride, instance).clip * scale;
    var least_w = min(origin.w, last.w);
    var exact = vec3f();
    // This also holds for a polygon that passes behind the eye, but is less precise.
    var homogeneous = vec3f();
    for (var corner = 2 * stride; corner < edges; corner += stride) {
        let next = place_corner(first_item + corner, instance).clip * scale;
        exact += cross(last.xyz / last.w - origin.xyz / origin.w, next.xyz / next.w - origin.xyz / origin.w);
        homogeneous += origin.w * cross(last.xyz, next.xyz) + last.w * cross(next.xyz, origin.xyz) + next.w * cross(origin.xyz, last.xyz);
        least_w = min(least_w, next.w);
        last = next;
    }
    return select(homogeneous, exact, least_w > 0.0);
}

#if CUT_EDGES
// Where an edge crosses a plane, and whether it goes in (1), out (-1) or neither.
struct Crossing {
    spot: Spot,
    direction: i32,
}

fn crossing_of(item: u32, plane: u32, instance: u32) -> Crossing {
    var spot = Spot(element_at(corner_vertex(item), instance), element_at(item_word(item, 1), instance), 0.0);
    let start = distance_to(plane, place(spot.element));
    let end = distance_to(plane, place(spot.towards));
    spot.share = start / (start - end);
    return Crossing(spot, i32(start < 0.0) - i32(end < 0.0));
}
#end

fn piece_at(quad: u32, instance: u32) -> Piece {
    let item = quad / {{QUADS_IN_ITEM}};
    let slot = quad % {{QUADS_IN_ITEM}};
    let flags = item_word(item, 0);
    let edge = item_word(item, 2);
    let edges = item_word(item, 3);
    let first_item = item - edge;
    var piece = Piece({{FRONT_MODE}}, at_vertex(flags % HIDDEN, instance), at_vertex(item_word(item, 1), instance),
        element_at(corner_vertex(first_item), instance), flags >= RESTARTS_STIPPLE && slot == 0, true, 0.0, 0);
#if FACING
    let normal = polygon_normal(first_item, edges, instance);
    piece.is_front = normal.z * {{FRONT_SIGN}} > 0.0;
    piece.kind = select({{BACK_MODE}}, {{FRONT_MODE}}, piece.is_front);
#if POLYGON_OFFSET
    let offset = select(fragment.offsets[u32(LINE)], fragment.offsets[u32(POINT)], piece.kind == POINT);
    let slope = select(max(abs(normal.x), abs(normal.y)) / abs(normal.z), 0.0, normal.z == 0.0);
    piece.offset = (offset.x * slope + offset.y) / max(expansion.depth_scale, 1e-9);
#end
#end

    var shows = slot == 0;
    if piece.kind == FILL {
        shows &= edge > 0 && edge + 1 < edges;
    } else {
        let is_boundary = edge_flag_of(piece.start.element).x != 0.0;
        shows &= (flags & HIDDEN) == 0 && (is_boundary || (flags & IGNORES_EDGE_FLAG) != 0);
#if CUT_EDGES
        // A user's plane gives the polygon a new edge, from where one goes out to where another comes back.
        let plane = FIRST_USER_PLANE + max(slot, 1) - 1;
        let out = crossing_of(item, plane, instance);
        for (var later = 1u; slot > 0 && out.direction < 0 && later < edges && !shows; later++) {
            let back = crossing_of(first_item + (edge + later) % edges, plane, instance);
            piece.start = out.spot;
            piece.end = back.spot;
            piece.ignored = 1u << plane;
            shows = back.direction > 0;
        }
#end
    }
    piece.kind = select(NOTHING, piece.kind, shows);
    return piece;
}
#end
#end

// The quadrilateral that covers a line's fragments.

#if DRAWS_line
// A rasteriser's subpixel steps. Ends are rounded to them, so that float noise breaks no tie.
const SUBPIXELS = 256.0;
// GL breaks ties by moving a line a little to the left, and far less down.
const PERTURBATION = vec2f(-1.0 / 1024.0, -1.0 / 4096.0);
// How far beyond its edge a smooth line still covers part of a pixel.
#if SMOOTH_LINE
const FRINGE = 0.5;
#else
const FRINGE = 0.0;
#end

struct Band {
    // The middle of each end.
    ends: vec4f,
    // How far along the line each end is, from 0 at its start to 1 at its end.
    fractions: vec2f,
    // From the middle to one side.
    half_width: vec2f,
    // In pixels, as the stipple counts them. A band with no fragments has 0.
    length: f32,
}

#if SMOOTH_LINE MULTISAMPLING
// The line's rectangle, grown by the fringe on every side.
fn band_between(ends: vec4f) -> Band {
    let delta = ends.zw - ends.xy;
    let direction = unit_vector(vec3f(delta, 0)).xy;
    let half_width = vec2f(-direction.y, direction.x) * (expansion.line_width / 2.0 + FRINGE);
    return Band(ends + vec4f(-direction, direction) * FRINGE, vec2f(0, 1), half_width, length(delta));
}
#else
// Covers the centres of just those pixels that the diamond-exit rule picks, the width to a column.
fn band_between(exact: vec4f) -> Band {
    let ends = floor(exact * SUBPIXELS + 0.5) / SUBPIXELS;
    let delta = ends.zw - ends.xy;
    let is_x_major = abs(delta.x) >= abs(delta.y);
    let extent = select(delta.y, delta.x, is_x_major);
    let along = select(ends.yw, ends.xz, is_x_major);

    // The edge between the columns before an end and those from it on. An end within a diamond has
    // not left it yet; any other has passed the centres behind it.
    // A wide line has the columns of the thin one, as in Mesa, so its ends do not move with its width.
    let centres = floor(ends - 1.0 / (2.0 * SUBPIXELS)) + 0.5;
    let offsets = (ends - centres) + PERTURBATION.xyxy;
    let in_diamond = abs(offsets.xz) + abs(offsets.yw) < vec2f(0.5);
    let is_ahead = in_diamond | (select(offsets.yw, offsets.xz, is_x_major) * extent < vec2f());
    let forward = vec2f(0.5 * sign(extent));
    var edges = select(centres.yw, centres.xz, is_x_major) + select(forward, -forward, is_ahead);
    // An end between two columns stays there. Perturbed into the tip of a diamond, it would leave a
    // clipped line a pixel short of the viewport's side.
    edges = select(edges, along, floor(along) == along);

    let fractions = (edges - along.x) / select(extent, 1.0, extent == 0.0);
    let half_width = select(vec2f(1, 0), vec2f(0, 1), is_x_major) * (floor(expansion.line_width + 0.5) / 2.0);
    let length = max((edges.y - edges.x) * sign(extent), 0.0);
    return Band(ends.xyxy + delta.xyxy * fractions.xxyy, fractions, half_width, length);
}
#end

fn band_of(segment: Segment) -> Band {
    var band = band_between(vec4f(to_window(segment.start.clip), to_window(segment.end.clip)));
    band.length = select(0.0, band.length, segment.exists);
    return band;
}
#end

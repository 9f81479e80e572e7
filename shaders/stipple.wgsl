// Counts a stipple along lines that continue one another, before they are drawn. One workgroup does a
// draw: each invocation sums a stretch of its quadrilaterals, and then adds what came before.

#if COUNTED_STIPPLE
// For each quadrilateral, the pixels before it. The first cell carries the count from draw to draw.
@group(1) @binding(3) var<storage, read_write> new_counts: array<f32>;

const INVOCATIONS = 128u;

struct Stretch {
    // Since its last fresh start, if it has one.
    count: f32,
    restarts: u32,
}

var<workgroup> stretches: array<Stretch, INVOCATIONS>;

fn within_period(count: f32) -> f32 {
    let rest = count - floor(count / expansion.stipple_period) * expansion.stipple_period;
    return select(rest, 0.0, rest >= expansion.stipple_period);
}

@compute @workgroup_size(INVOCATIONS)
fn count_stipple(@builtin(local_invocation_index) own: u32) {
    let size = (pull.quads + INVOCATIONS - 1) / INVOCATIONS;
    let first = min(own * size, pull.quads);
    let end = min(first + size, pull.quads);
    var carried = new_counts[0];
    var count = 0.0;
    var first_restart = end;
    for (var quad = first; quad < end; quad++) {
        let piece = piece_at(quad, pull.instance);
        if piece.restarts_stipple {
            count = 0.0;
            first_restart = min(first_restart, quad);
        }
        new_counts[pull.first_count + quad] = count;
        count = within_period(count + select(0.0, band_of(segment_of(piece)).length, piece.kind == LINE));
    }
    stretches[own] = Stretch(count, u32(first_restart < end));
    storageBarrier();
    workgroupBarrier();

    for (var earlier = 0u; earlier < own; earlier++) {
        carried = within_period(select(carried, 0.0, stretches[earlier].restarts != 0) + stretches[earlier].count);
    }
    for (var quad = first; quad < first_restart; quad++) {
        new_counts[pull.first_count + quad] += carried;
    }
    if own == INVOCATIONS - 1 {
        new_counts[0] = within_period(select(carried, 0.0, first_restart < end) + count);
    }
}
#end

// Sums each channel of the tally plane over an area. An invocation does a square of pixels.

struct Job {
    corner: vec2u,
    end: vec2u,
}

@group(0) @binding(0) var<uniform> job: Job;
// The low and the high word of each sum.
@group(0) @binding(1) var<storage, read_write> sums: array<atomic<u32>>;
@group(0) @binding(2) var plane: {{TEXTURE}}<f32>;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) at: vec3u) {
    let first = job.corner + at.xy * {{SIDE}};
    let end = min(first + {{SIDE}}, job.end);
    var total = vec4f();
    for (var y = first.y; y < end.y; y++) {
        for (var x = first.x; x < end.x; x++) {
#each SAMPLES
            total += textureLoad(plane, vec2u(x, y), $);
#end
        }
    }
    for (var channel = 0; channel < 4; channel++) {
        let count = u32(total[channel]);
        if count > 0 && atomicAdd(&sums[2 * channel], count) > ~count {
            atomicAdd(&sums[2 * channel + 1], 1u);
        }
    }
}

// Fills a mipmap level from the one before it, by a box filter. `src/texture/halve.rs` does the same
// sums on the host.

// Where a level lies among the words.
struct Level {
    size: vec3u,
    first: u32,
    pitch: u32,
}

struct Job {
    larger: Level,
    smaller: Level,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read_write> words: array<u32>;

fn position(level: Level, at: vec3u) -> u32 {
    return level.first + (at.z * level.size.y + at.y) * level.pitch + at.x * WORDS;
}

#if WIDE SRGB
alias Sum = vec4f;

// An eighth, so that no sum overflows.
fn texel(at: vec3u) -> Sum {
    let color = load(position(job.larger, min(at, job.larger.size - 1)));
#if SRGB
    return decoded(color) / 8.0;
#else
    // The bound keeps a compiler from dividing after the sum.
    return max(color / 8.0, vec4f(-3.4e38));
#end
}
#else
alias Sum = vec4u;

fn texel(at: vec3u) -> Sum {
    let word = words[position(job.larger, min(at, job.larger.size - 1))];
    return (vec4u(word) >> vec4u(0, 8, 16, 24)) & vec4u(255);
}
#end

fn square(at: vec3u) -> Sum {
    return texel(at) + texel(at + vec3u(1, 0, 0)) + texel(at + vec3u(0, 1, 0)) + texel(at + vec3u(1, 1, 0));
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) at: vec3u) {
    if any(at >= job.smaller.size) {
        return;
    }
#if SOLID
    let sum = square(at * 2) + square(at * 2 + vec3u(0, 0, 1));
#else
    let sum = square(at * 2) * 2;
#end
#if SRGB
    store(position(job.smaller, at), encoded(sum));
#else
#if WIDE
    store(position(job.smaller, at), sum);
#else
#if DEPTH
    let depth = ((sum.r << 16) + (sum.g << 8) + sum.b + 4) / 8;
    let mean = vec4u(depth >> 16, (depth >> 8) & 255, depth & 255, texel(at * 2).a);
#else
    let mean = (sum + 4) / 8;
#end
    words[position(job.smaller, at)] = mean.r | (mean.g << 8) | (mean.b << 16) | (mean.a << 24);
#end
#end
}

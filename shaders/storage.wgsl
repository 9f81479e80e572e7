// Colours among the words of a buffer. `src/pixel/storage.rs` does the same on the host.

const WORDS = {{WORDS}}u;

fn load(first: u32) -> vec4f {
#if BYTES
    return unpack4x8unorm(words[first]);
#end
#if PAIRS
    return vec4f(unpack2x16{{PAIRS}}(words[first]), unpack2x16{{PAIRS}}(words[first + 1]));
#end
#if FLOATS
    return bitcast<vec4f>(vec4u(words[first], words[first + 1], words[first + 2], words[first + 3]));
#end
}

fn store(first: u32, color: vec4f) {
#if BYTES
    words[first] = pack4x8unorm(color);
#end
#if PAIRS
    // WGSL does not say what becomes of a number beyond the largest half float.
    let held = clamp(color, vec4f(-65504), vec4f(65504));
    words[first] = pack2x16{{PAIRS}}(held.rg);
    words[first + 1] = pack2x16{{PAIRS}}(held.ba);
#end
#if FLOATS
    let bits = bitcast<vec4u>(color);
    words[first] = bits.r;
    words[first + 1] = bits.g;
    words[first + 2] = bits.b;
    words[first + 3] = bits.a;
#end
}

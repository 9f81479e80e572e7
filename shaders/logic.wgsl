// Logic operations and the index mask. They read a snapshot of the colour buffer, as no blender can do them.

#if LOGIC_OP
fn logic_clear(s: vec4u, d: vec4u) -> vec4u { return vec4u(); }
fn logic_and(s: vec4u, d: vec4u) -> vec4u { return s & d; }
fn logic_and_reverse(s: vec4u, d: vec4u) -> vec4u { return s & ~d; }
fn logic_copy(s: vec4u, d: vec4u) -> vec4u { return s; }
fn logic_and_inverted(s: vec4u, d: vec4u) -> vec4u { return ~s & d; }
fn logic_noop(s: vec4u, d: vec4u) -> vec4u { return d; }
fn logic_xor(s: vec4u, d: vec4u) -> vec4u { return s ^ d; }
fn logic_or(s: vec4u, d: vec4u) -> vec4u { return s | d; }
fn logic_nor(s: vec4u, d: vec4u) -> vec4u { return ~(s | d); }
fn logic_equiv(s: vec4u, d: vec4u) -> vec4u { return ~(s ^ d); }
fn logic_invert(s: vec4u, d: vec4u) -> vec4u { return ~d; }
fn logic_or_reverse(s: vec4u, d: vec4u) -> vec4u { return s | ~d; }
fn logic_copy_inverted(s: vec4u, d: vec4u) -> vec4u { return ~s; }
fn logic_or_inverted(s: vec4u, d: vec4u) -> vec4u { return ~s | d; }
fn logic_nand(s: vec4u, d: vec4u) -> vec4u { return ~(s & d); }
fn logic_set(s: vec4u, d: vec4u) -> vec4u { return ~vec4u(); }

#each DRAWN_OUTPUTS
#if SAMPLES
@group(3) @binding($) var snapshot$: texture_multisampled_2d<f32>;
#else
@group(3) @binding($) var snapshot$: texture_2d<f32>;
#end

fn with_logic$(color: vec4f, pixel: vec2f, sample_index: u32) -> vec4f {
    let destination = vec4u(textureLoad(snapshot$, vec2u(pixel), sample_index) * {{MOST$}} + 0.5);
    var bits = logic_{{LOGIC_OP}}(vec4u(saturate(color) * {{MOST$}} + 0.5), destination);
#if INDEXED
    bits = (bits & vec4u(fragment.index_mask)) | (destination & vec4u(~fragment.index_mask));
#end
    return vec4f(bits & vec4u({{MOST$}})) / {{MOST$}};
}
#end
#end

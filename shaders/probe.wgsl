// A triangle that covers the target, with depths from 0 at its left edge to 1 at its right.

@vertex
fn main(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    let at = vec2f(vec2u(corner & 1, corner >> 1)) * 2.0;
    return vec4f(at * 2.0 - 1.0, at.x, 1);
}

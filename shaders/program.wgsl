// Around a program's stages. `relicgl_compiler::Stage` says what they declare and what they call.

#if PROGRAMS
#if FEW_UNIFORMS
@group(3) @binding(0)
#else
@group(1) @binding(4)
#end
var<uniform> program_rows: array<vec4u, {{PROGRAM_ROWS}}>;

#if VERTEX_PROGRAM
fn vertex_row(number: u32) -> vec4u {
#each OBJECT_ROWS
    if number == $ { return bitcast<vec4u>(row(running, {{IN_OBJECT$}})); }
#end
    return program_rows[{{FIRST_ROW_vertex}} + number];
}
#end
#if FRAGMENT_PROGRAM
fn fragment_row(number: u32) -> vec4u { return program_rows[{{FIRST_ROW_fragment}} + number]; }
#end

// An incomplete texture is opaque black.
#each SAMPLERS
fn {{STAGE$}}_sample_level{{ROW$}}(given: vec3f, level: f32) -> vec4f {
#if COMPLETE$
    let at = in_image$(given);
    return resolved$(at, given.z, level, textureSampleLevel(image$, sampler$, at.{{AXES$}}, level + {{BIAS$}}));
#else
    return vec4f(0, 0, 0, 1);
#end
}

fn {{STAGE$}}_sample_gradients{{ROW$}}(given: vec3f, given_dx: vec3f, given_dy: vec3f) -> vec4f {
#if COMPLETE$
    let at = in_image$(given);
    let dx = in_image$(given_dx) - in_image$(vec3f());
    let dy = in_image$(given_dy) - in_image$(vec3f());
    let scale = exp2({{BIAS$}});
    let texel = textureSampleGrad(image$, sampler$, at.{{AXES$}}, dx.{{AXES$}} * scale, dy.{{AXES$}} * scale);
    return resolved$(at, given.z, detail_between$(at, dx, dy), texel);
#else
    return vec4f(0, 0, 0, 1);
#end
}

#if HAS_DERIVATIVES$
fn fragment_sample_bias{{ROW$}}(given: vec3f, bias: f32) -> vec4f {
#if COMPLETE$
    let at = in_image$(given);
    return resolved$(at, given.z, detail_at$(at) + bias, textureSampleBias(image$, sampler$, at.{{AXES$}}, bias + {{BIAS$}}));
#else
    return vec4f(0, 0, 0, 1);
#end
}
#end
#end
#end

#if VERTEX_PROGRAM
var<private> running: Element;
// What `vertex_transform` last gave, and what that stands for. A position that comes straight from there is
// not converted back and forth, so it has the depth of fixed-function GL.
var<private> transformed: vec4f;
var<private> transformed_exactly: vec4f;

fn vertex_transform(position: vec4f) -> vec4f {
    let clip = transform(view.projection, transform(modelview_of(running), position));
    transformed_exactly = clip;
    transformed = vec4f(clip.x, -clip.y, (clip.z - 0.5 * clip.w) * (4.0 * view.half_viewport.z), clip.w);
    return transformed;
}

// Runs the stage. Clip planes are applied to what it gives as `eye`.
fn place(element: Element) -> Placed {
    running = element;
#each INPUTS_vertex
    vertex_in_$ = $_of(element);
#end
    vertex_program();
#if WRITES_vertex_position
    let position = vertex_out_position;
#else
    let position = vec4f();
#end
    var clip = vec4f(position.x, -position.y, position.z * view.half_viewport.z + 0.5 * position.w, position.w);
#if TRANSFORMS
    clip = select(clip, transformed_exactly, all(position == transformed));
#end
#if WRITES_vertex_clip_vertex
    return Placed(vertex_out_clip_vertex, clip);
#else
    return Placed(position, clip);
#end
}

fn colors_of(element: Element, eye: vec4f, normal: vec3f, is_front: bool) -> Colors {
    var colors = array(vec4f(0, 0, 0, 1), vec4f(0, 0, 0, 1));
#if WRITES_vertex_color
    colors[0] = vertex_out_color;
#end
#if WRITES_vertex_secondary_color
    colors[1] = vertex_out_secondary_color;
#end
#if TWO_SIDE
#if WRITES_vertex_back_color
    colors[0] = select(vertex_out_back_color, colors[0], is_front);
#end
#if WRITES_vertex_back_secondary_color
    colors[1] = select(vertex_out_back_secondary_color, colors[1], is_front);
#end
#end
    return Colors(saturate(colors[0]), saturate(colors[1]));
}

#each COORDINATES
fn coordinates$(element: Element, eye: vec4f, normal: vec3f) -> vec4f {
#if WRITES_vertex_tex_coord$
    return vertex_out_tex_coord$;
#else
    return vec4f(0, 0, 0, 1);
#end
}
#end

fn fog_distance(element: Element, eye: vec4f) -> f32 {
#if WRITES_vertex_fog_coord
    return vertex_out_fog_coord.x;
#else
    return 0.0;
#end
}
#end

#if FRAGMENT_PROGRAM
// Runs the stage, and gives its first colour.
fn run_fragment_program(in: Varyings, color: vec4f, secondary: vec4f, is_front: bool) -> vec4f {
#if READS_fragment_position
    fragment_in_position = in.position;
#end
#if READS_fragment_color
    fragment_in_color = color;
#end
#if READS_fragment_secondary_color
    fragment_in_secondary_color = secondary;
#end
#if READS_fragment_fog_coord
    fragment_in_fog_coord = vec3f(in.fog).xxxx;
#end
#if READS_fragment_facing
    fragment_in_facing = vec4f(f32(is_front));
#end
#if HAS_POINT_COORD
    fragment_in_point_coord = on_sprite(in.place / in.shape.x);
#else
#if READS_fragment_point_coord
    fragment_in_point_coord = vec4f(0.5);
#end
#end
#each COORDINATES
    fragment_in_tex_coord$ = in.tex_coord$;
#end
#each VARYINGS
    fragment_in_varying$ = in.varying$;
#end
    fragment_program();
#if WRITES_fragment_color
    return limited(fragment_out_color);
#else
#if WRITES_fragment_data0
    return limited(fragment_out_data0);
#else
    return vec4f();
#end
#end
}
#end

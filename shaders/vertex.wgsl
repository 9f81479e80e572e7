// A vertex, from its arrays to clip coordinates. `src/cpu/vertex.rs` does the same on the CPU.

#if CLIP_PLANES
enable clip_distances;
#end

struct Input {
#each INPUTS
    @location({{LOCATION_$}}) $: {{TYPE_$}},
#end
}

// What a vertex gives and what a fragment takes differ only in the clipper's distances.
#each INTERFACES
struct $ {
    @builtin(position) @invariant position: vec4f,
#if CLIP_DISTANCES_$
    @builtin(clip_distances) clip_distances: array<f32, {{CLIP_DISTANCES_$}}>,
#end
    @location(0) @interpolate({{SHADING}}) color: vec4f,
#if TWO_SIDE
    @location(1) @interpolate({{SHADING}}) back_color: vec4f,
#end
#if COLOR_SUM
    @location(2) @interpolate({{SHADING}}) secondary: vec3f,
#if TWO_SIDE
    @location(3) @interpolate({{SHADING}}) back_secondary: vec3f,
#end
#end
#if FOG
    @location(4) fog: f32,
#end
#each CLIP_GROUPS
    @location(5 + $) clip_distances$: vec3f,
#end
#each UNITS
    @location(7 + $) tex_coord$: vec4f,
#end
#if HAS_raster
    // The place in an expanded point, line or image, and two numbers that hold for all of it.
    @location(11) @interpolate(linear, {{PLACE_SAMPLING}}) place: vec2f,
    @location(12) @interpolate(flat) shape: vec2f,
#end
}
#end

// An attribute comes from its array, and otherwise takes the current value.
#each ATTRIBUTES
fn $_of(input: Input) -> vec4f {
#if HAS_$
    return vec4f(input.$);
#else
    return object.current[{{LOCATION_$}} - 1];
#end
}
#end

// Sums in the order that merged vertices are transformed in on the CPU, so that depths agree.
fn transform(matrix: mat4x4f, point: vec4f) -> vec4f {
    return matrix[0] * point.x + matrix[1] * point.y + matrix[2] * point.z + matrix[3] * point.w;
}

// Unlike `normalize`, this leaves a zero vector zero.
fn unit_vector(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-36));
}

#each UNITS
fn coordinates$(input: Input, eye: vec4f, normal: vec3f) -> vec4f {
    let given = tex_coord$_of(input);
#if GENERATED$
    let object_linear = position_of(input) * view.generator_planes[$];
    let eye_linear = eye * view.generator_planes[$];
    let normal_map = normal;
    let reflection_map = reflect(unit_vector(eye.xyz), normal);
    let sphere_map = unit_vector(reflection_map + vec3f(0, 0, 1)) * 0.5 + 0.5;
#end
    let coordinates = vec4f({{GENERATOR_S$}}.x, {{GENERATOR_T$}}.y, {{GENERATOR_R$}}.z, {{GENERATOR_Q$}}.w);
#if MATRIX$
    return view.texture_matrices[$] * coordinates;
#else
    return coordinates;
#end
}
#end

@vertex
fn vertex_main(input: Input) -> VertexOutput {
#if OBJECT_SPACE
    let eye = transform(object.modelview, position_of(input));
    var normal = object.normal_matrix * normal_of(input).xyz;
#else
    let eye = position_of(input);
    var normal = normal_of(input).xyz;
#end
#if NORMALIZE
    normal = unit_vector(normal);
#end

    var out: VertexOutput;
    out.position = transform(view.projection, eye);
#if LIGHTING
    let front = light_side(front_material(color_of(input)), eye, normal);
    out.color = front.primary;
#if COLOR_SUM
    out.secondary = front.secondary;
#end
#if TWO_SIDE
    let back = light_side(back_material(color_of(input)), eye, -normal);
    out.back_color = back.primary;
#if COLOR_SUM
    out.back_secondary = back.secondary;
#end
#end
#else
#if INDEXED
    out.color = index_of(input);
#else
    out.color = saturate(color_of(input));
#end
#if COLOR_SUM
    out.secondary = saturate(secondary_color_of(input).rgb);
#end
#end

#if FOG_COORD
    out.fog = fog_coord_of(input).x;
#else
#if FOG
    // Per vertex, as in Mesa, so a polygon that passes behind the eye is fogged more.
    out.fog = abs(eye.z);
#end
#end
#each CLIP_PLANES
    out.clip_distances[$] = dot(eye, view.clip_planes[$]);
#end
#each CLIP_GROUPS
    out.clip_distances$ = eye * mat3x4f(view.clip_planes[3 * $], view.clip_planes[3 * $ + 1], view.clip_planes[3 * $ + 2]);
#end
#each UNITS
    out.tex_coord$ = coordinates$(input, eye, normal);
#end
#if HAS_raster
    out.place = input.raster.xy;
    out.shape = input.raster.zw;
#end
    return out;
}

// The vertex stage: from an element to a shaded vertex. Every route that draws calls `shade`.
// `src/cpu/` does the same for selection, feedback and the raster position.

#if CLIP_PLANES
enable clip_distances;
#end

// What a vertex gives and what a fragment takes differ only in the clipper's distances.
#each INTERFACES
struct $ {
    @builtin(position) @invariant position: vec4f,
#if CLIP_DISTANCES_$
    @builtin(clip_distances) clip_distances: array<f32, {{CLIP_DISTANCES_$}}>,
#end
    @location(next) @interpolate({{SHADING}}) color: vec4f,
#if BACK_COLORS
    @location(next) @interpolate({{SHADING}}) back_color: vec4f,
#end
#if COLOR_SUM
    @location(next) @interpolate({{SHADING}}) secondary: {{SECONDARY_TYPE}},
#if BACK_COLORS
    @location(next) @interpolate({{SHADING}}) back_secondary: {{SECONDARY_TYPE}},
#end
#end
#if FIRST_DISTANCES
    // From the first four clip planes, where fragments are discarded in place of clipping.
    @location(next) first_distances: vec4f,
#end
#if FOG_DISTANCE LAST_DISTANCES
    // The fog's distance, and those from the last two planes. With every unit on, no location is spare.
    @location(next) fog: {{FOG_TYPE}},
#end
#each COORDINATES
    @location(next) tex_coord$: vec4f,
#end
#each VARYINGS
    @location(next) @interpolate(perspective, {{SAMPLING$}}) varying$: vec4f,
#end
#if SHAPED
    // The place in an expanded point, line or image; two numbers that hold for all of it, and its polygon mode.
    @location(next) @interpolate(linear, {{PLACE_SAMPLING}}) place: vec2f,
    @location(next) @interpolate(flat) shape: vec3f,
#end
}
#end

struct Placed {
    eye: vec4f,
    clip: vec4f,
}

struct Colors {
    primary: vec4f,
    secondary: vec4f,
}

// Spelled out, so that every shader sums in one order and gets the same depths.
fn transform(matrix: mat4x4f, point: vec4f) -> vec4f {
    return matrix[0] * point.x + matrix[1] * point.y + matrix[2] * point.z + matrix[3] * point.w;
}

fn modelview_of(element: Element) -> mat4x4f {
    return mat4x4f(row(element, 0), row(element, 1), row(element, 2), row(element, 3));
}

// Unlike `normalize`, this leaves a zero vector zero.
fn unit_vector(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-36));
}

fn eye_normal(element: Element) -> vec3f {
#if NORMALS
    let normal = mat3x3f(row(element, 4).xyz, row(element, 5).xyz, row(element, 6).xyz) * normal_of(element).xyz;
#if NORMALIZE
    return unit_vector(normal);
#else
    return normal;
#end
#else
    return vec3f();
#end
}

// `program.wgsl` has these for a program's stage.
#if !VERTEX_PROGRAM
fn place(element: Element) -> Placed {
    let eye = transform(modelview_of(element), position_of(element));
    return Placed(eye, transform(view.projection, eye));
}

fn fog_distance(element: Element, eye: vec4f) -> f32 {
#if FOG_COORD
    return fog_coord_of(element).x;
#else
    // Per vertex, as in Mesa, so a polygon that passes behind the eye is fogged more.
    return abs(eye.z);
#end
}

#each COORDINATES
fn coordinates$(element: Element, eye: vec4f, normal: vec3f) -> vec4f {
    let given = tex_coord$_of(element);
#if GENERATED$
    let object_linear = position_of(element) * view.generator_planes[$];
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

fn colors_of(element: Element, eye: vec4f, normal: vec3f, is_front: bool) -> Colors {
#if LIGHTING
    var material = front_material(element);
#if TWO_SIDE
    if !is_front {
        material = back_material(element);
    }
    return light_side(material, eye, select(-normal, normal, is_front));
#else
    return light_side(material, eye, normal);
#end
#else
#if INDEXED
    return Colors(index_of(element), vec4f());
#else
#if HAS_corner
    // A raster colour is clamped already, and a clear colour need not be.
    return Colors(color_of(element), secondary_color_of(element));
#else
    return Colors(saturate(color_of(element)), saturate(secondary_color_of(element)));
#end
#end
#end
}
#end

// `is_front` chooses the side whose colours come first.
fn shade(element: Element, is_front: bool) -> VertexOutput {
    let placed = place(element);
    let eye = placed.eye;
    let normal = eye_normal(element);
    var out: VertexOutput;
    out.position = placed.clip;
    let colors = colors_of(element, eye, normal, is_front);
    out.color = colors.primary;
#if COLOR_SUM
    out.secondary = colors.secondary.{{SECONDARY}};
#end
#if BACK_COLORS
    let back = colors_of(element, eye, normal, false);
    out.back_color = back.primary;
#if COLOR_SUM
    out.back_secondary = back.secondary.{{SECONDARY}};
#end
#end
#if FOG_DISTANCE
    out.fog = {{FOG_TYPE}}(fog_distance(element, eye));
#end
#each CLIP_PLANES
    out.clip_distances[$] = dot(eye, view.clip_planes[$]);
#end
#if FIRST_DISTANCES
    out.first_distances = eye * mat4x4f(view.clip_planes[0], view.clip_planes[1], view.clip_planes[2], view.clip_planes[3]);
#end
#if LAST_DISTANCES
    out.fog = vec3f(out.fog.x, eye * mat2x4f(view.clip_planes[4], view.clip_planes[5]));
#end
#each COORDINATES
    out.tex_coord$ = coordinates$(element, eye, normal);
#end
#each VARYINGS
#if WRITES_vertex_varying$
    out.varying$ = vertex_out_varying$;
#end
#end
    return out;
}

#if TOPOLOGY_dots
// Moves a point to the centre of its pixel, as a GPU may place it only to a sixteenth of one. GL puts a point on a
// pixel's edge in the pixel above or to the right, and the small addition keeps rounding from undoing that.
fn centred(clip: vec4f) -> vec4f {
    let half = view.half_viewport.xy;
    let scale = half * vec2f(1, -1);
    let pixel = floor(clip.xy / clip.w * scale + half + 1.0 / 256.0);
    return select(clip, vec4f((pixel + 0.5 - half) / scale * clip.w, clip.zw), clip.w > 0.0);
}
#end

#if !EXPANDED
@vertex
fn vertex_main(input: Input, @builtin(instance_index) instance: u32) -> VertexOutput {
    let element = element_of(input, instance);
    var out = shade(element, true);
#if TOPOLOGY_dots
    out.position = centred(out.position);
#end
#if HAS_corner
    // An image takes only its depth from its position.
    let w = out.position.w;
    out.position = vec4f(element.corner.xy * w, clamp(out.position.z, 0.0, w), w);
#end
#if HAS_raster
    out.place = element.raster.xy;
    out.shape = vec3f(element.raster.zw, FILL);
#end
    return out;
}
#end

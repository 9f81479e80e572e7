// GL's lighting equation, for one side of a vertex. `src/cpu/lighting.rs` is the same on the CPU.

#if LIGHTING
// The light that reaches the vertex.
struct Incident {
    ambient: vec3f,
    diffuse: vec3f,
    specular: vec3f,
}

struct Material {
    ambient: vec4f,
    diffuse: vec4f,
    specular: vec4f,
    emission: vec4f,
    indexes_shininess: vec4f,
}

#each SIDES
fn $_material(element: Element) -> Material {
    const AT = {{MATERIAL_$}}u;
    var material = Material(row(element, AT), row(element, AT + 1), row(element, AT + 2), row(element, AT + 3), row(element, AT + 4));
    let color = color_of(element);
#if TRACKS_ambient_$ TRACKS_ambient_and_diffuse_$
    material.ambient = color;
#end
#if TRACKS_diffuse_$ TRACKS_ambient_and_diffuse_$
    material.diffuse = color;
#end
#if TRACKS_specular_$
    material.specular = color;
#end
#if TRACKS_emission_$
    material.emission = color;
#end
    return material;
}
#end

// A base of 0 or less counts as 0, and 0 to the power of 0 is 1.
fn power(base: f32, exponent: f32) -> f32 {
    return select(f32(exponent == 0.0), pow(base, exponent), base > 0.0);
}

fn incident_light(point: vec3f, normal: vec3f, shininess: f32) -> Incident {
    var sum = Incident(lights.ambient.rgb, vec3f(), vec3f());
#if LOCAL_VIEWER
    let viewer = -unit_vector(point);
#else
    let viewer = vec3f(0, 0, 1);
#end
#each LIGHTS
    {
        let light = &lights.sources[$];
        var strength = 1.0;
#if POSITIONAL$
        let offset = light.position.xyz - point;
        let towards = unit_vector(offset);
#else
        let towards = light.position.xyz;
#end
#if ATTENUATED$
        strength /= dot(light.attenuation.xyz, vec3f(1, dot(offset, towards), dot(offset, offset)));
#end
#if SPOT$
        let alignment = -dot(towards, light.spot.xyz);
        strength *= select(0.0, power(alignment, light.attenuation.w), alignment >= light.spot.w);
#end
        let facing = dot(normal, towards);
        sum.ambient += light.ambient.rgb * strength;
        sum.diffuse += light.diffuse.rgb * (strength * max(facing, 0.0));
#if SPECULAR
#if POSITIONAL$ LOCAL_VIEWER
        let half_vector = unit_vector(towards + viewer);
#else
        let half_vector = light.half_vector.xyz;
#end
        let highlight = select(0.0, power(dot(normal, half_vector), shininess), facing > 0.0);
        sum.specular += light.specular.rgb * (strength * highlight);
#end
    }
#end
    return sum;
}

fn light_side(material: Material, eye: vec4f, normal: vec3f) -> Colors {
    let incident = incident_light(eye.xyz / eye.w, normal, material.indexes_shininess.w);
#if INDEXED
    let indexes = material.indexes_shininess;
    let shine = min(incident.specular.r, 1.0);
    let matte = incident.diffuse.r * (1.0 - shine) * (indexes.y - indexes.x);
    return Colors(vec4f(min(indexes.x + matte + shine * (indexes.z - indexes.x), indexes.z)), vec4f());
#else
    var primary = material.emission.rgb + material.ambient.rgb * incident.ambient + material.diffuse.rgb * incident.diffuse;
    let shine = material.specular.rgb * incident.specular;
#if SPECULAR
#if !COLOR_SUM
    primary += shine;
#end
#end
    return Colors(saturate(vec4f(primary, material.diffuse.a)), vec4f(saturate(shine), 1));
#end
}
#end

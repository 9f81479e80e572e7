//! GL's lighting equation. `shaders/lighting.wgsl` is the same on the GPU, from the same uniforms.

use glam::{Vec3A, Vec4};

use crate::record::key::{Features, LightKey, ShaderKey};
use crate::record::uniforms::Lights;
use crate::state::lighting::Material;
use crate::value::saturate_color;

/// The light that reaches one side of a vertex.
#[derive(Clone, Copy, Default)]
struct Incident {
    ambient: Vec4,
    diffuse: Vec4,
    specular: Vec4,
}

/// For the front and the back, the primary and the secondary colour.
pub(super) fn light(
    key: &ShaderKey,
    lights: &Lights,
    materials: &[Material; 2],
    color: Vec4,
    eye: Vec4,
    normal: Vec3A,
) -> [[Vec4; 2]; 2] {
    let side = |side: usize, normal| {
        let mut material = materials[side];
        if let Some(property) = key.color_material[side] {
            material.track(property, color);
        }
        reflect(key, &material, incident(key, lights, eye, normal, material.shininess))
    };
    let front = side(0, normal);
    [front, if key.features.contains(Features::TWO_SIDE) { side(1, -normal) } else { front }]
}

fn incident(key: &ShaderKey, lights: &Lights, eye: Vec4, normal: Vec3A, shininess: f32) -> Incident {
    let point = Vec3A::from_vec4(eye / eye.w);
    let viewer =
        if key.features.contains(Features::LOCAL_VIEWER) { -point.normalize_or_zero() } else { Vec3A::Z };
    let mut sum = Incident { ambient: lights.ambient, ..Incident::default() };
    for (flags, light) in
        key.lights.iter().zip(&lights.sources).filter(|(flags, _)| flags.contains(LightKey::ON))
    {
        let (mut towards, mut strength) = (Vec3A::from_vec4(light.position), 1.0);
        if flags.contains(LightKey::POSITIONAL) {
            let distance = towards.distance(point);
            towards = (towards - point).normalize_or_zero();
            strength /=
                Vec3A::from_vec4(light.attenuation).dot(Vec3A::new(1.0, distance, distance * distance));
        }
        if flags.contains(LightKey::SPOT) {
            let alignment = -towards.dot(Vec3A::from_vec4(light.spot));
            strength *= if alignment >= light.spot.w { alignment.powf(light.attenuation.w) } else { 0.0 };
        }
        sum.ambient += light.ambient * strength;
        let facing = normal.dot(towards);
        if facing > 0.0 {
            let highlight = normal.dot((towards + viewer).normalize_or_zero()).max(0.0).powf(shininess);
            sum.diffuse += light.diffuse * (strength * facing);
            sum.specular += light.specular * (strength * highlight);
        }
    }
    sum
}

fn reflect(key: &ShaderKey, material: &Material, incident: Incident) -> [Vec4; 2] {
    if key.features.contains(Features::INDEXED) {
        let ([ambient, diffuse, specular], shine) =
            (material.indexes.to_array(), incident.specular.x.min(1.0));
        let index =
            ambient + incident.diffuse.x * (1.0 - shine) * (diffuse - ambient) + shine * (specular - ambient);
        return [Vec4::splat(index.min(specular)); 2];
    }
    let matte = material.emission + material.ambient * incident.ambient + material.diffuse * incident.diffuse;
    let shine = material.specular * incident.specular;
    let (primary, secondary) =
        if key.features.contains(Features::COLOR_SUM) { (matte, shine) } else { (matte + shine, Vec4::ZERO) };
    [primary.with_w(material.diffuse.w), secondary.with_w(1.0)].map(saturate_color)
}

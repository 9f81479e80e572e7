//! A planetary gear train. Each gear's arrays are compiled into a display list, and then thrown away.

use std::f32::consts::{PI, TAU};

use glam::{Mat4, Vec2, Vec3};
use relicgl::Capability::{Blend, ColorMaterial, CullFace, DepthTest, Lighting, StencilTest};
use relicgl::{
    Attribs, BlendFactor, ClientArrays, CompareFunc, Context, Face, InterleavedFormat, LightModelParam,
    LightParam, ListMode, MaterialParam, Mode, Result, StencilOp,
};

use crate::shapes::{grid, grid_quads};
use crate::stage::{self, Draw, Scene, View};

pub const SCENE: Scene =
    Scene { name: "gears", title: "lit gears in display lists", config: stage::SMOOTH, start };

/// Pitch radius for each tooth.
const MODULE: f32 = 0.05;
const BEVEL: f32 = 0.035;
const BRASS: [f32; 3] = [0.88, 0.6, 0.22];
const COPPER: [f32; 3] = [0.88, 0.38, 0.2];
const STEEL: [f32; 3] = [0.42, 0.52, 0.64];
const VERDIGRIS: [f32; 3] = [0.1, 0.56, 0.56];

/// A gear and where it is. A tooth points along `angle`.
#[derive(Clone, Copy)]
struct Gear {
    teeth: u32,
    centre: Vec2,
    angle: f32,
}

impl Gear {
    /// A gear that this one turns, lying towards `direction`: its gaps meet this one's teeth.
    fn drives(self, teeth: u32, direction: f32) -> Self {
        let centre = self.centre + Vec2::from_angle(direction) * (self.teeth + teeth) as f32 * MODULE;
        let phase = self.teeth as f32 * (direction - self.angle);
        Self { teeth, centre, angle: direction + PI - (PI - phase) / teeth as f32 }
    }
}

const SUN: u32 = 24;
const PLANET: u32 = 16;
const PLANETS: u32 = 5;
const RING_INSIDE: u32 = SUN + 2 * PLANET;
const RING: u32 = 68;
const WHEEL: u32 = 36;

fn start(gl: &mut Context) -> Result<Draw> {
    // A gear's list is named by its number of teeth.
    compile(gl, SUN, &wheel(SUN, 6))?;
    compile(gl, PLANET, &wheel(PLANET, 4))?;
    compile(gl, WHEEL, &wheel(WHEEL, 7))?;
    compile(gl, RING, &ring())?;
    stage::enable(gl, &[DepthTest, CullFace, Lighting, ColorMaterial])?;
    gl.light_model(LightModelParam::LocalViewer, 1)?;
    gl.light(0, LightParam::ConstantAttenuation, 0.62)?;
    gl.light(0, LightParam::QuadraticAttenuation, 0.007)?;
    gl.material(Face::Front, MaterialParam::Specular, [0.42, 0.36, 0.34, 1.0])?;
    gl.material(Face::Front, MaterialParam::Shininess, 36.0)?;
    Ok(Box::new(draw))
}

fn draw(gl: &mut Context, view: View) -> Result<()> {
    stage::backdrop(gl, view, [0.22, 0.29, 0.4], [0.03, 0.05, 0.09])?;
    stage::camera(gl, view, 32.0, [2.5 + (0.3 * view.seconds).sin(), -7.0, 12.5], [0.25, -0.15, 0.0])?;
    stage::light(gl, 0, [-2.5, 4.0, 6.0, 1.0], [1.0, 0.95, 0.85])?;
    stage::light(gl, 1, [1.0, -0.6, 0.15, 0.0], [0.3, 0.42, 0.6])?;
    let gears = train(0.4 * view.seconds);

    // Shadows are the gears flattened onto the wall. The stencil darkens each pixel once.
    gl.push_attrib(Attribs::ENABLE)?;
    gl.disable(Lighting)?;
    gl.disable(DepthTest)?;
    stage::enable(gl, &[Blend, StencilTest])?;
    gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
    gl.stencil_func(CompareFunc::Equal, 0, !0)?;
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Incr)?;
    gl.color([0.0, 0.0, 0.02, 0.5]);
    gl.push_matrix()?;
    gl.translate([0.2, -0.25, -0.6])?;
    gl.scale([1.0, 1.0, 0.0])?;
    gears.iter().try_for_each(|&(gear, _)| place(gl, gear))?;
    gl.pop_matrix()?;
    gl.pop_attrib()?;

    gears.into_iter().try_for_each(|(gear, color)| {
        gl.color(color);
        place(gl, gear)
    })
}

fn place(gl: &mut Context, gear: Gear) -> Result<()> {
    gl.push_matrix()?;
    gl.translate([gear.centre.x, gear.centre.y, 0.0])?;
    gl.rotate(gear.angle.to_degrees(), [0.0, 0.0, 1.0])?;
    gl.call_list(gear.teeth)?;
    gl.pop_matrix()
}

/// Every gear and its colour, when the sun has turned by `angle`.
fn train(angle: f32) -> Vec<(Gear, [f32; 3])> {
    let sun = Gear { teeth: SUN, centre: Vec2::ZERO, angle };
    let planet = |number| sun.drives(PLANET, TAU * number as f32 / PLANETS as f32);
    let ring = Gear { teeth: RING, angle: planet(0).angle * PLANET as f32 / RING_INSIDE as f32, ..sun };
    let (right, left) = (ring.drives(WHEEL, 0.42), ring.drives(WHEEL, 3.5));
    let mut gears = vec![(sun, BRASS), (ring, STEEL), (right, BRASS), (left, BRASS)];
    gears.extend((0..PLANETS).map(|number| (planet(number), COPPER)));
    gears.extend([(right.drives(SUN, -1.25), VERDIGRIS), (left.drives(SUN, 1.85), VERDIGRIS)]);
    gears
}

/// Quads, as `GL_N3F_V3F`.
#[derive(Default)]
struct Mesh(Vec<[Vec3; 2]>);

fn compile(gl: &mut Context, name: u32, Mesh(vertices): &Mesh) -> Result<()> {
    let mut arrays = ClientArrays::new();
    arrays.interleaved_arrays(InterleavedFormat::N3fV3f, 0, vertices)?;
    gl.new_list(name, ListMode::Compile)?;
    gl.draw_arrays(&arrays, Mode::Quads, 0, vertices.len())?;
    gl.end_list()
}

impl Mesh {
    /// A bevelled plate between two anticlockwise outlines with equal numbers of points. It has no back.
    fn plate(&mut self, outer: &[Vec2], inner: &[Vec2], top: f32) {
        let (face_outer, face_inner) = (inset(outer, BEVEL), inset(inner, -BEVEL));
        let (side, back) = (top - BEVEL, -0.25);
        let section = [
            (outer, back),
            (outer, side),
            (&face_outer, top),
            (&face_inner, top),
            (inner, side),
            (inner, back),
        ];
        for pair in section.windows(2) {
            for point in 0..outer.len() {
                let next = (point + 1) % outer.len();
                let corners = [(0, point), (0, next), (1, next), (1, point)];
                let [a, b, c, d] = corners.map(|(edge, point)| pair[edge].0[point].extend(pair[edge].1));
                let normal = (c - a).cross(d - b).normalize_or(Vec3::Z);
                self.0.extend([a, b, c, d].map(|corner| [normal, corner]));
            }
        }
    }

    fn washer(&mut self, outer: f32, inner: f32, top: f32) {
        self.plate(&circle(outer, 48), &circle(inner, 48), top);
    }

    /// A ridge from the hub out to `length`, that sweeps back from `angle`.
    fn spoke(&mut self, angle: f32, length: f32) {
        const STEPS: u32 = 8;
        let section = [(-1.0, -0.2), (-1.0, 0.04), (-0.45, 0.11), (0.45, 0.11), (1.0, 0.04), (1.0, -0.2)];
        for face in section.windows(2) {
            let vertices = grid(STEPS, 1, |along, edge| {
                let (across, z) = face[edge as usize];
                let turn = Mat4::from_rotation_z(angle + 0.5 * along * along);
                let normal = Vec3::new(0.0, 0.1 * (face[0].1 - face[1].1), 0.01 * (face[1].0 - face[0].0));
                let position = Vec3::new(length * (0.15 + 0.85 * along), across * (0.12 - 0.05 * along), z);
                [turn.transform_vector3(normal.normalize()), turn.transform_point3(position)]
            });
            self.0.extend(grid_quads(STEPS, 1).into_iter().map(|index| vertices[index as usize]));
        }
    }
}

fn wheel(teeth: u32, spokes: u32) -> Mesh {
    let (outline, radius) = (toothed(teeth), teeth as f32 * MODULE);
    let (rim, hub) = (0.92 * radius - 0.22, 0.14 + 0.16 * radius);
    let mut mesh = Mesh::default();
    mesh.plate(&outline, &within(&outline, rim), 0.2);
    mesh.washer(hub, 0.4 * hub, 0.3);
    (0..spokes).for_each(|spoke| mesh.spoke(TAU * spoke as f32 / spokes as f32, rim + 0.04));
    mesh
}

fn ring() -> Mesh {
    let (outer, inner) = (toothed(RING), toothed(RING_INSIDE));
    let middle = (RING + RING_INSIDE) as f32 / 2.0 * MODULE;
    let mut mesh = Mesh::default();
    mesh.plate(&outer, &within(&outer, middle), 0.2);
    mesh.plate(&within(&inner, middle), &inner, 0.2);
    mesh.plate(&circle(middle + 0.09, 160), &circle(middle - 0.09, 160), 0.28);
    mesh
}

fn toothed(teeth: u32) -> Vec<Vec2> {
    // Each point's angle in teeth, and its height above the pitch circle.
    let tooth = [(-0.33, -0.11), (-0.24, 0.01), (-0.12, 0.11), (0.12, 0.11), (0.24, 0.01), (0.33, -0.11)];
    let point = |number: u32, (along, height): (f32, f32)| {
        Vec2::from_angle(TAU * (number as f32 + along) / teeth as f32) * (teeth as f32 * MODULE + height)
    };
    (0..teeth).flat_map(|number| tooth.map(|corner| point(number, corner))).collect()
}

fn circle(radius: f32, points: u32) -> Vec<Vec2> {
    (0..points).map(|point| Vec2::from_angle(TAU * point as f32 / points as f32) * radius).collect()
}

/// A circle with a point in line with each of `outline`'s.
fn within(outline: &[Vec2], radius: f32) -> Vec<Vec2> {
    outline.iter().map(|point| point.normalize() * radius).collect()
}

fn inset(outline: &[Vec2], distance: f32) -> Vec<Vec2> {
    let point = |index: usize| outline[index % outline.len()];
    let inward = |index: usize| (point(index + 1) - point(index)).normalize().perp();
    let mitre = |index| (inward(index + outline.len() - 1) + inward(index)).normalize();
    (0..outline.len()).map(|index| point(index) + mitre(index) * distance).collect()
}

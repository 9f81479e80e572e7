//! The lighting equation: in merged draws, in meshes, and on the CPU, where lines are lit.

use relicgl::Capability::{Light0, Lighting, Normalize, RescaleNormal};
use relicgl::LightParam::*;
use relicgl::*;

use crate::support::*;

const DIFFUSE: [f32; 4] = [1.0, 0.5, 0.25, 0.6];
/// Flat shading takes its colour from the last corner, which is 5 from the eye.
const QUAD: [[f32; 3]; 4] = [[-8.0, 0.0, -4.0], [-8.0, -8.0, -4.0], [3.0, -8.0, -4.0], [3.0, 0.0, -4.0]];

/// Light 0 shines down z on a material that is only `DIFFUSE`.
fn lit() -> Result<Context> {
    let mut gl = context();
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.load_identity()?;
    gl.ortho(-16.0, 16.0, -16.0, 16.0, 0.0, 20.0)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.shade_model(ShadeModel::Flat)?;
    gl.line_width(4.0)?;
    gl.enable(Lighting)?;
    gl.enable(Light0)?;
    gl.material(Face::Front, MaterialParam::Ambient, [0.0; 4])?;
    gl.material(Face::Front, MaterialParam::Diffuse, DIFFUSE)?;
    Ok(gl)
}

/// The colours of `quad` when merged and as a mesh.
fn polygon_colors(gl: &mut Context, quad: [[f32; 3]; 4]) -> [[u8; 4]; 2] {
    [1, 40].map(|copies| {
        let vertices = quad.repeat(copies);
        gl.clear(Buffers::COLOR).unwrap();
        gl.draw_arrays(&enabled([(ClientArray::Vertex, Array::new(&vertices))]), Mode::Quads, 0, 4 * copies)
            .unwrap();
        pixel(gl, 12, 12)
    })
}

fn line_color(gl: &mut Context) -> [u8; 4] {
    draw(gl, Mode::Lines, &[QUAD[0], QUAD[3]]).unwrap();
    pixel(gl, 12, 16)
}

#[track_caller]
fn check(expected: [f32; 3], prepare: impl FnOnce(&mut Context) -> Result<()>) {
    let mut gl = lit().unwrap();
    prepare(&mut gl).unwrap();
    let [merged, mesh] = polygon_colors(&mut gl, QUAD);
    for (path, color) in [("merged", merged), ("mesh", mesh), ("line", line_color(&mut gl))] {
        assert_near(color, [expected[0], expected[1], expected[2], DIFFUSE[3]], path);
    }
}

fn diffuse(share: f32) -> [f32; 3] {
    [0, 1, 2].map(|k| DIFFUSE[k] * share)
}

/// Leaves only white specular light.
fn shine(gl: &mut Context, shininess: f32) -> Result<()> {
    gl.light(0, Diffuse, [0.0; 4])?;
    gl.material(Face::Front, MaterialParam::Specular, [1.0; 4])?;
    gl.material(Face::Front, MaterialParam::Shininess, shininess)
}

#[test]
fn diffuse_light_falls_with_the_cosine_and_alpha_is_the_materials() {
    check(diffuse(0.8), |gl| gl.light(0, Position, [0, 3, 4, 0]));
    check(diffuse(0.0), |gl| gl.light(0, Position, [0, 3, -4, 0]));
    check(diffuse(0.6), |gl| gl.light(0, Position, [14, 0, -2, 2]));
}

#[test]
fn emission_and_both_ambient_terms_add_up() {
    check([0.1 + 0.1, 0.2 + 0.1 + 0.2, 0.3 + 0.1], |gl| {
        gl.material(Face::Front, MaterialParam::Emission, [0.1, 0.2, 0.3, 0.0])?;
        gl.material(Face::Front, MaterialParam::Ambient, [0.5; 4])?;
        gl.light(0, Ambient, [0.0, 0.4, 0.0, 0.0])?;
        gl.light(0, Diffuse, [0.0; 4])
    });
}

#[test]
fn eight_lights_add_up() {
    check(diffuse(0.72), |gl| {
        (0..8).try_for_each(|light| {
            gl.light(light, Diffuse, [0.02 * (light + 1) as f32; 4])?;
            gl.enable(Capability::from_gl(Light0.to_gl() + light as u32)?)
        })
    });
}

#[test]
fn only_positional_lights_are_attenuated() {
    for (w, share) in [(1, 1.0 / (0.5 + 0.25 * 2.0 + 0.375 * 4.0)), (0, 1.0)] {
        check(diffuse(share), |gl| {
            gl.light(0, Position, if w == 1 { [3, 0, -2, 1] } else { [0, 0, 1, 0] })?;
            gl.light(0, ConstantAttenuation, 0.5)?;
            gl.light(0, LinearAttenuation, 0.25)?;
            gl.light(0, QuadraticAttenuation, 0.375)
        });
    }
}

#[test]
fn a_spot_fades_by_its_exponent_and_ends_at_its_cutoff() {
    // The vertex is 36.9 degrees off the axis.
    for (cutoff, share) in [(38, 0.8_f32.powi(3)), (36, 0.0), (180, 1.0)] {
        check(diffuse(share), |gl| {
            gl.light(0, Position, [3, 0, 0, 1])?;
            gl.light(0, SpotDirection, [0, 3, -4])?;
            gl.light(0, SpotExponent, 3)?;
            gl.light(0, SpotCutoff, cutoff)
        });
    }
}

#[test]
fn the_highlight_follows_the_half_vector_of_a_distant_or_local_viewer() {
    // With one of the two directions along the normal and a cosine of 0.8 between them, (n.h)^2 is 0.9.
    check([0.9_f32.powi(5); 3], |gl| shine(gl, 10.0).and(gl.light(0, Position, [0, 3, 4, 0])));
    check([0.9_f32.powi(4); 3], |gl| shine(gl, 8.0).and(gl.light_model(LightModelParam::LocalViewer, true)));
    check([1.0; 3], |gl| shine(gl, 0.0).and(gl.light(0, Position, [0, 3, 4, 0])));
    check([0.0; 3], |gl| shine(gl, 1.0).and(gl.light(0, Position, [0, 4, -3, 0])));
}

#[test]
fn a_light_is_placed_by_the_matrix_of_its_own_time() {
    check(diffuse(0.5), |gl| {
        gl.rotate(60, [1, 0, 0])?;
        gl.light(0, Position, [0, 0, 1, 0])?;
        gl.load_identity()
    });
}

#[test]
fn normals_take_the_inverse_transpose_and_are_then_rescaled_or_normalised() {
    for (capability, share) in [(Lighting, 0.25), (RescaleNormal, 0.5), (Normalize, 1.0)] {
        check(diffuse(share), |gl| {
            gl.normal([0.0, 0.0, 0.5]);
            gl.enable(capability).and(gl.scale([2, 2, 2]))
        });
    }
    check(diffuse(0.6), |gl| {
        gl.normal([0.0, 4.0, 6.0]);
        gl.enable(Normalize).and(gl.scale([1, 1, 2]))
    });
}

#[test]
fn colour_material_replaces_the_properties_that_it_names() {
    for (properties, expected) in [
        (ColorMaterial::Diffuse, [0.5, 0.25, 0.0]),
        (ColorMaterial::AmbientAndDiffuse, [0.6, 0.3, 0.0]),
        (ColorMaterial::Ambient, [1.1, 0.55, 0.25]),
        (ColorMaterial::Emission, [1.5, 0.75, 0.25]),
        (ColorMaterial::Specular, [1.5, 0.75, 0.25]),
    ] {
        check(expected, |gl| {
            gl.color_material(Face::Front, properties)?;
            gl.enable(Capability::ColorMaterial)?;
            gl.color([0.5, 0.25, 0.0, DIFFUSE[3]]);
            Ok(())
        });
    }
}

#[test]
fn a_material_keeps_the_last_colour_that_it_tracked() {
    check([0.6, 0.0, 0.0], |gl| {
        gl.enable(Capability::ColorMaterial)?;
        gl.color([0.5, 0.0, 0.0, DIFFUSE[3]]);
        gl.disable(Capability::ColorMaterial)?;
        gl.color(GREEN);
        Ok(())
    });
}

#[test]
fn separate_specular_light_is_added_after_texturing() {
    for (control, expected) in [
        (ColorControl::SingleColor, [0.0, 0.75, 0.0]),
        (ColorControl::SeparateSpecularColor, [0.25, 0.75, 0.25]),
    ] {
        check(expected, |gl| {
            gl.tex_image(ImageTarget::Texture2D, 0, InternalFormat::Rgb, [1, 1], 0, Pixels::rgba(&[GREEN]))?;
            gl.enable(Capability::Texture2D)?;
            gl.material(Face::Front, MaterialParam::Specular, [0.25; 4])?;
            gl.light_model(LightModelParam::ColorControl, control)
        });
    }
}

#[test]
fn with_two_sides_a_back_face_has_the_back_material_and_a_reversed_normal() -> Result<()> {
    let mut gl = lit()?;
    gl.material(Face::Back, MaterialParam::AmbientAndDiffuse, [0.0, 0.5, 0.0, 1.0])?;
    gl.normal([0.0, 0.0, -1.0]);
    let (unlit, back) = ([0.0, 0.0, 0.0, DIFFUSE[3]], [0.0, 0.6, 0.0, 1.0]);
    for (two_side, winding, expected) in
        [(false, Winding::Cw, unlit), (true, Winding::Ccw, unlit), (true, Winding::Cw, back)]
    {
        gl.light_model(LightModelParam::TwoSide, two_side)?;
        gl.front_face(winding)?;
        polygon_colors(&mut gl, QUAD)
            .into_iter()
            .for_each(|color| assert_near(color, expected, (two_side, winding)));
        assert_near(line_color(&mut gl), unlit, "a line has no back");
    }
    gl.polygon_mode(Face::Back, PolygonMode::Line)?;
    draw(&mut gl, Mode::Quads, &QUAD)?;
    assert_near(pixel(&mut gl, 12, 16), back, "the outline of a back face");
    Ok(())
}

#[test]
fn a_material_within_begin_and_end_holds_from_the_next_vertex_on() -> Result<()> {
    let mut gl = context();
    gl.enable(Lighting)?;
    gl.light_model(LightModelParam::Ambient, [0.0; 4])?;
    let corners = cell_corners();
    // Whole quads, and then a change within each one, across more vertices than go in one part.
    for changed_at in [0, 3] {
        gl.shade_model(ShadeModel::Flat)?;
        gl.begin(Mode::Quads)?;
        for n in (0..CELL_VERTICES).cycle().take(2 * CELL_VERTICES) {
            if n % 4 == changed_at {
                gl.material(Face::Front, MaterialParam::Emission, fractions(color_number(n / 4)))?;
            }
            gl.vertex(corners[n]);
        }
        gl.end()?;
        assert_cells(&mut gl, |_| true, changed_at);
    }
    gl.shade_model(ShadeModel::Smooth)?;
    gl.begin(Mode::QuadStrip)?;
    for (color, x) in [(RED, 0), (BLUE, 32)] {
        gl.material(Face::Front, MaterialParam::Emission, fractions(color))?;
        gl.vertex([x, 32]);
        gl.vertex([x, 0]);
    }
    gl.end()?;
    assert_near(pixel(&mut gl, 7, 9), [24.5 / 32.0, 0.0, 7.5 / 32.0, 1.0], "smooth");
    Ok(())
}

#[test]
fn a_back_material_within_begin_and_end_owes_nothing_to_the_front() -> Result<()> {
    let mut gl = lit()?;
    gl.light_model(LightModelParam::TwoSide, true)?;
    gl.front_face(Winding::Cw)?;
    gl.normal([0.0, 0.0, -1.0]);
    gl.begin(Mode::Quads)?;
    for (corner, blue) in QUAD.into_iter().zip([0.4, 0.3, 0.2, 0.1]) {
        gl.material(Face::Front, MaterialParam::AmbientAndDiffuse, [0.1, 0.2, 0.9, 1.0])?;
        gl.material(Face::Back, MaterialParam::AmbientAndDiffuse, [0.5, 0.3, blue, 1.0])?;
        gl.vertex(corner);
    }
    gl.end()?;
    assert_near(pixel(&mut gl, 12, 12), [0.6, 0.36, 0.12, 1.0], "the light and a fifth more");
    Ok(())
}

#[test]
fn parameters_out_of_range_are_refused() -> Result<()> {
    let mut gl = context();
    for (parameter, value) in [(SpotExponent, 129), (SpotCutoff, 91), (LinearAttenuation, -1)] {
        let before = gl.get_light(0, parameter)?;
        assert_eq!(code(gl.light(0, parameter, value)), INVALID_VALUE);
        assert_eq!(gl.get_light(0, parameter)?, before);
    }
    assert_eq!(code(gl.material(Face::Front, MaterialParam::Shininess, 129)), INVALID_VALUE);
    assert_eq!(code(gl.light(limits::LIGHTS, Diffuse, [1.0; 4])), INVALID_ENUM);
    Ok(())
}

//! The lives of shaders and programs, and the rules of uniforms.

use relicgl::*;

use crate::shader_support::*;
use crate::support::*;

const GREEN_STAGE: &str = "void main() { gl_FragColor = vec4(0, 1, 0, 1); }";

#[test]
fn a_deleted_program_and_its_shaders_last_until_no_context_uses_it() -> Result<()> {
    let mut gl = context();
    let program = use_shaders(&mut gl, ["", GREEN_STAGE])?;
    let shader = gl.get_attached_shaders(program)?[0];
    let mut other = Context::unattached(&DEVICE, Config::new(), &gl.shared_objects())?;
    other.use_program(program).and(gl.delete_shader(shader)).and(gl.delete_program(program))?;
    cover(&mut gl).and(gl.use_program(0))?;
    assert_picture(&mut gl, |_, _| GREEN, "after deletion");
    assert_eq!(
        [
            gl.get_program(program, ProgramParam::DeleteStatus)?.int(),
            gl.get_shader(shader, ShaderParam::DeleteStatus)?.int()
        ],
        [1, 1]
    );
    assert_eq!([code(gl.use_program(shader)), code(gl.compile_shader(program))], [INVALID_OPERATION; 2]);
    drop(other);
    assert!(!gl.is_shader(shader)? && !gl.is_program(program)?);
    assert_eq!(code(gl.use_program(program)), INVALID_VALUE);
    Ok(())
}

#[test]
fn a_link_that_fails_leaves_the_program_in_use_as_it_was() -> Result<()> {
    let mut gl = context();
    let program = use_shaders(&mut gl, ["", GREEN_STAGE])?;
    let second = shader(&mut gl, ShaderType::Fragment, GREEN_STAGE)?;
    gl.attach_shader(program, second).and(gl.link_program(program))?;
    assert!(gl.get_program_info_log(program)?.contains("defined in two"));
    assert_eq!(code(gl.use_program(program)), INVALID_OPERATION);
    cover(&mut gl)?;
    assert_picture(&mut gl, |_, _| GREEN, "the earlier link");
    Ok(())
}

#[test]
fn uniforms_take_only_their_own_type_and_give_it_back() -> Result<()> {
    let mut gl = context();
    let source = "#version 120\nuniform bvec2 b; uniform int i[3]; uniform mat2x3 m; uniform sampler2D s;
        void main() { gl_FragColor = vec4(b, i[2], m[1].z) + texture2D(s, vec2(0)); }";
    let program = use_shaders(&mut gl, ["", source])?;
    let [b, i, last, m, s, past] =
        ["b", "i", "i[2]", "m", "s", "i[3]"].map(|name| gl.get_uniform_location(program, name).unwrap());
    assert_eq!([last, past], [i + 2, -1]);

    gl.uniform(b, &[[0.0_f32, -0.5]])
        .and(gl.uniform(i + 1, &[[7], [8], [9]]))
        .and(gl.uniform(past, &[[0]]))?;
    gl.uniform_matrix(m, true, &[[[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]])?;
    let refused = [
        gl.uniform(i, &[[1.0_f32]]),
        gl.uniform(b, &[[1]]),
        gl.uniform(b, &[[1, 1]; 2]),
        gl.uniform(99, &[[1]]),
        gl.uniform(s, &[[8]]),
    ];
    assert_eq!(
        refused.map(code),
        [INVALID_OPERATION, INVALID_OPERATION, INVALID_OPERATION, INVALID_OPERATION, INVALID_VALUE]
    );
    for (location, expected) in
        [(b, &[0.0, 1.0][..]), (i, &[0.0]), (last, &[8.0]), (m, &[1.0, 3.0, 5.0, 2.0, 4.0, 6.0])]
    {
        assert_eq!(gl.get_uniform(program, location)?.doubles(), expected);
    }
    let active = [0, 1, 2, 3]
        .map(|index| gl.get_active_uniform(program, index).map(|it| (it.name, it.size, it.kind)).unwrap());
    use VariableType::*;
    assert_eq!(
        active,
        [("b", 1, BoolVec2), ("i[0]", 3, Int), ("m", 1, FloatMat2x3), ("s", 1, Sampler2D)]
            .map(|(name, size, kind)| (name.into(), size, kind))
    );
    Ok(())
}

#[test]
fn samplers_of_two_types_on_one_unit_draw_nothing() -> Result<()> {
    let mut gl = context();
    let source = "uniform sampler2D a; uniform samplerCube b; void main() { gl_FragColor = texture2D(a, vec2(0)) * textureCube(b, vec3(1)); }";
    let program = use_shaders(&mut gl, ["", source])?;
    gl.validate_program(program)?;
    assert_eq!(
        (code(cover(&mut gl)), gl.get_program(program, ProgramParam::ValidateStatus)?.int()),
        (INVALID_OPERATION, 0)
    );
    gl.uniform(gl.get_uniform_location(program, "b")?, &[[1]]).and(cover(&mut gl))?;
    assert_picture(&mut gl, |_, _| [0, 0, 0, 255], "incomplete textures");
    Ok(())
}

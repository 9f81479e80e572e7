//! What the tests of shaders share.

use relicgl::*;

/// Compiles a shader, which must succeed.
#[track_caller]
pub fn shader(gl: &mut Context, kind: ShaderType, source: &str) -> Result<u32> {
    let shader = gl.create_shader(kind)?;
    gl.shader_source(shader, source).and(gl.compile_shader(shader))?;
    assert_eq!(
        gl.get_shader(shader, ShaderParam::CompileStatus)?.int(),
        1,
        "{}",
        gl.get_shader_info_log(shader)?
    );
    Ok(shader)
}

/// Links and uses a vertex shader and a fragment shader. One with no text is left out.
#[track_caller]
pub fn use_shaders(gl: &mut Context, sources: [&str; 2]) -> Result<u32> {
    let program = gl.create_program()?;
    for (&kind, source) in ShaderType::ALL.iter().zip(sources).filter(|(_, source)| !source.is_empty()) {
        shader(gl, kind, source).and_then(|shader| gl.attach_shader(program, shader))?;
    }
    gl.link_program(program)?;
    assert_eq!(
        gl.get_program(program, ProgramParam::LinkStatus)?.int(),
        1,
        "{}",
        gl.get_program_info_log(program)?
    );
    gl.use_program(program).map(|()| program)
}

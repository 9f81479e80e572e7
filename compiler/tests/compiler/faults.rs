//! What the log says, and what is forgiven.

use relicgl_compiler::*;

use crate::support::*;

#[test]
fn an_error_gives_the_line_the_cause_and_what_was_expected() {
    for (line, expected) in [
        ("void main() { float x = 1.0 }", "expected `;`, found `}`"),
        ("void main() { vec3 v = vec4(1); }", "the initial value is `vec4`; expected `vec3`"),
        (
            "void main() { vec2 v; v.z; }",
            "`vec2` has no components `z`; expected up to 4 letters of one of xy, rg, st",
        ),
        ("void main() { cross(1.0); }", "there is no `cross(float)`; expected one such as cross(vec3, vec3)"),
        ("void main() { float a[2]; a[2]; }", "index 2 is outside `float[2]`; expected 0 to 1"),
        ("void main() { gl_Color = vec4(1); }", "`gl_Color` is read-only"),
        ("void main() { missing; }", "`missing` is not declared"),
        ("float half;", "expected a name, found `half`, which is reserved"),
        ("float a[] = float[](1.0);", "an array has no initial value in GLSL 1.10; expected `#version 120`"),
        ("attribute vec4 a;", "a fragment shader has no attributes; expected `varying`"),
        ("#version 120", "`#version` comes too late; expected it before all else"),
        ("#if 1", "a conditional has no end; expected `#endif`"),
        ("float caf\u{e9};", "expected `;`, found `\\xc3`"),
    ] {
        let log = refusal(&[(FRAGMENT, &format!("/* one\ntwo */ float \\\nthree;\n{line}"))]);
        assert_eq!(log, format!("0:4: error: {expected}\n"));
    }
}

#[test]
fn what_real_programs_contain_is_accepted_with_a_warning() {
    for (source, warning) in [
        (&b"\xef\xbb\xbf#version 110\nvoid main() {}"[..], "byte order mark"),
        (b"#version 110\r\n#define A \\\r\n main\r\nvoid A() {}\r\n", "carriage return"),
        (b"void main() {}\0", "NUL"),
        (b"// caf\xe9\n/* \x83\x5c */ void main() {}", "not ASCII"),
        (
            b"void main() { gl_FragColor = 2 * gl_Color + pow(gl_Color.x, 2); }",
            "an integer stands for a float",
        ),
        (b"void main() { gl_FragColor = vec4(1.0f); }", "suffix"),
        (b"void main() {};", "ends nothing"),
    ] {
        let Outcome { result, log } = compile(FRAGMENT, source, &Capacity::default());
        assert!(result.is_some() && log.contains("warning") && log.contains(warning), "{log}");
    }
}

#[test]
fn an_extension_is_there_once_it_is_enabled() {
    let body =
        "uniform sampler2D s; void main() { gl_FragColor = texture2DGradARB(s, vec2(0), vec2(1), vec2(2)); }";
    assert!(refusal(&[(FRAGMENT, body)]).contains("`texture2DGradARB` is not declared"));
    build(&[(FRAGMENT, &format!("#extension GL_ARB_shader_texture_lod : require\n{body}"))]);
    assert!(refusal(&[(FRAGMENT, "#extension GL_none : require")]).contains("not supported"));
}

//! Several shaders as one program, and what that says of itself.

use std::collections::HashMap;

use relicgl_compiler::*;

use crate::support::*;

const PLACED: &str = "void main() { gl_Position = gl_Vertex; }";

#[test]
fn the_shaders_of_a_stage_share_functions_and_globals() {
    let main = "float a[]; void fill(); void main() { fill(); gl_Position = vec4(a[2]); }";
    assert_eq!(
        position(&build(&[(VERTEX, main), (VERTEX, "float a[3]; void fill() { a[2] = 6.0; }")])),
        [6.0; 4]
    );
}

#[test]
fn shaders_that_disagree_do_not_link() {
    let reads = "varying vec3 v; void main() { gl_FragColor.rgb = v; }";
    for (first, second, expected) in [
        (
            "void f(); void main() { f(); gl_Position = gl_Vertex; }",
            (VERTEX, ""),
            "no vertex shader defines `void f()`",
        ),
        (PLACED, (VERTEX, PLACED), "defined in two"),
        (PLACED, (VERTEX, "void g(); void f() { g(); } void g() { f(); }"), "recursion"),
        (PLACED, (FRAGMENT, ""), "no fragment shader defines `void main()`"),
        (PLACED, (FRAGMENT, reads), "`v` is read; expected a vertex shader to write it"),
        ("varying vec2 v; void main() { gl_Position.xy = v; }", (FRAGMENT, reads), "expected `vec2`"),
        (
            "uniform int u;",
            (FRAGMENT, "uniform float u;"),
            "`u` is `int` in one shader and `float` in another",
        ),
        ("void main() {}", (VERTEX, ""), "writes `gl_Position`"),
    ] {
        let log = refusal(&[(VERTEX, first), second]);
        assert!(log.contains(expected), "{log}");
    }
}

#[test]
fn varyings_are_packed_with_no_gaps_up_to_the_limit() {
    let stages = |length: usize| {
        let declaration = format!("varying vec3 v[{length}]; varying vec2 w;");
        [
            format!(
                "{declaration} void main() {{ gl_Position = gl_Vertex; v[0] = gl_Normal; w = vec2(1); }}"
            ),
            format!("{declaration} void main() {{ gl_FragColor = gl_Color * v[int(w.x)].x; }}"),
        ]
    };
    let [vertex, fragment] = stages(10);
    let inputs = build(&[(VERTEX, &vertex), (FRAGMENT, &fragment)]).fragment.unwrap().inputs;
    assert_eq!(inputs, (0..8).map(Port::Varying).chain([Port::Color]).collect());
    let [vertex, fragment] = stages(11);
    assert!(refusal(&[(VERTEX, &vertex), (FRAGMENT, &fragment)]).contains("the limit is 32 floats"));
}

#[test]
fn attributes_keep_their_bindings_and_the_rest_fill_the_gaps() {
    let source = b"attribute vec4 a, idle, bound; attribute mat3 m; void main() { gl_Position = gl_Vertex + a + bound + m[0].x; }";
    let shader = compile(VERTEX, source, &Capacity::default()).result.unwrap();
    let link_at =
        |location| link(&[&shader], &HashMap::from([("bound".into(), location)]), &Capacity::default());
    let attributes = link_at(2).result.unwrap().attributes;
    let locations = Vec::from_iter(attributes.iter().map(|it| (&*it.name, it.location)));
    assert_eq!(locations, [("a", Some(1)), ("bound", Some(2)), ("m", Some(3)), ("gl_Vertex", None)]);
    assert!(link_at(16).log.contains("`bound` does not fit"));
}

#[test]
fn only_the_state_and_the_samplers_that_are_read_are_asked_for() {
    let source = "struct S { sampler2D image; float weights[2]; }; uniform S s[2]; uniform float idle;
        void main() { gl_FragColor = texture2D(s[1].image, gl_TexCoord[3].st) * gl_LightSource[5].spotExponent; }";
    let program = build(&[(FRAGMENT, source)]);
    let own = Vec::from_iter(program.uniforms.iter().filter_map(|it| Some((&*it.name, it.length, it.row?))));
    assert_eq!(
        own,
        [
            ("s[0].image", None, 0),
            ("s[0].weights", Some(2), 1),
            ("s[1].image", None, 3),
            ("s[1].weights", Some(2), 4)
        ]
    );
    assert_eq!(
        Vec::from_iter(program.state.iter().map(|(_, it)| *it)),
        [StateRow { vector: StateVector::Attenuation(5), first: 3 }]
    );
    let stage = program.fragment.unwrap();
    assert_eq!((stage.samplers.len(), stage.samplers[0].row), (1, 3));
    assert_eq!(stage.inputs, PortSet::from_iter([Port::TexCoord(3)]));
}

#[test]
fn an_array_ends_after_its_last_read_unless_it_has_an_initialiser() {
    let source = "#version 120\nuniform float cut[9], whole[3] = float[](1, 2, 3), idle = 4;
        void main() { gl_FragColor = vec4(cut[4], whole[0], gl_Fog.end, 1); }";
    let uniforms = build(&[(FRAGMENT, source)]).uniforms;
    let lengths = Vec::from_iter(uniforms.iter().map(|it| (&*it.name, it.length)));
    assert_eq!(lengths, [("cut", Some(5)), ("whole", Some(3)), ("gl_Fog.end", None), ("idle", None)]);
}

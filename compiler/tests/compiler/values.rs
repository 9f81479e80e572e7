//! What expressions and statements give.

use crate::support::*;

#[track_caller]
fn check(globals: &str, body: &str, expected: [f32; 4]) {
    let source =
        format!("#version 120\n{globals}\nvoid main() {{ vec4 v = gl_Vertex; {body} gl_Position = v; }}");
    let found = position(&build(&[(VERTEX, &source)]));
    assert!(
        found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-5),
        "{found:?}: {body}"
    );
}

#[test]
fn expressions_give_the_same_when_folded_and_when_run() {
    for (expression, expected) in [
        ("V.wzyx - 1", [3.0, 2.0, 1.0, 0.0]),
        ("vec4(ivec4(V) * 7 / -2)", [-3.0, -7.0, -10.0, -14.0]),
        ("vec4(mat2(V) * V.xy, V.xy * mat2(V))", [7.0, 10.0, 5.0, 11.0]),
        ("vec4(mat2(V) * mat2(V))", [7.0, 10.0, 15.0, 22.0]),
        ("vec4(transpose(mat2x3(V, V.xy)))", [1.0, 4.0, 2.0, 1.0]),
        ("vec4(outerProduct(V.xy, V.zw) / 2 + 1)", [2.5, 4.0, 3.0, 5.0]),
        ("vec4(mat3(mat2(V))[2], mat3(V.y)[1][1])", [0.0, 0.0, 1.0, 2.0]),
        ("mod(-V, 3.0)", [2.0, 1.0, 0.0, 2.0]),
        ("smoothstep(1.0, 5.0, V)", [0.0, 0.15625, 0.5, 0.84375]),
        ("clamp(V, 2.0, 3.0) + step(3.0, V)", [2.0, 2.0, 4.0, 4.0]),
        ("vec4(cross(V.xyz, V.yzw), dot(V, V))", [-1.0, 2.0, -1.0, 30.0]),
        ("vec4(reflect(V.xy, vec2(0, 1)), length(V.zw), normalize(-V.w))", [1.0, -2.0, 5.0, -1.0]),
        (
            "vec4(refract(V.zw / 5, vec2(0, -1), 0.0), faceforward(V.x, V.y, V.z), distance(V.x, V.w))",
            [0.0, 1.0, -1.0, 3.0],
        ),
        ("vec4(not(lessThan(V, vec4(3))))", [0.0, 0.0, 1.0, 1.0]),
        (
            "vec4(V == V.yxzw, mat2(V) != mat2(1), true ^^ V.x > 0, any(bvec2(V.x - 1, V.y)))",
            [0.0, 1.0, 0.0, 1.0],
        ),
        (
            "vec4(float[](V.w, 5)[int(V.x)], V.x < 2 ? 7 : 8.0, pow(V.y, V.z), degrees(atan(V.x, V.x)))",
            [5.0, 7.0, 8.0, 45.0],
        ),
    ] {
        check(
            "const vec4 V = vec4(1, 2, 3, 4);",
            &format!("const vec4 folded = {expression}; v = folded;"),
            expected,
        );
        check("#define V gl_Vertex", &format!("v = {expression};"), expected);
    }
}

#[test]
fn any_part_of_a_variable_can_be_assigned() {
    check("", "v.wx = v.xw; v.zy.x += 5;", [4.0, 2.0, 8.0, 1.0]);
    check("", "v[int(v.y)] = 9; v.wy[int(v.x)]--;", [1.0, 1.0, 9.0, 4.0]);
    check(
        "",
        "mat2 m = mat2(0); int i = int(v.x); m[i][i] = 5; m[i - 1].y = 6; m *= mat2(2); v = vec4(m);",
        [0.0, 12.0, 0.0, 10.0],
    );
    let nested = "struct A { vec2 p[2]; }; struct B { float f; A a[3]; };";
    check(
        nested,
        "B b, c; b.a[int(v.y)].p[int(v.x)] = v.zw; c = b; v = vec4(c.a[2].p[1], b == c, c.a.length());",
        [3.0, 4.0, 1.0, 3.0],
    );
}

#[test]
fn side_effects_happen_once_and_from_left_to_right() {
    check("", "float x = 1; v = vec4(x, x++, ++x, (x *= 2, x));", [1.0, 1.0, 3.0, 6.0]);
    check(
        "",
        "int i = 0; float a[2] = float[](1, 2); a[i++] += 5; v = vec4(a[0], a[1], i, 0);",
        [6.0, 2.0, 1.0, 0.0],
    );
    check(
        "bool mark(inout float x) { x = 9; return true; }",
        "v.x > 5 && mark(v.y); v.x < 5 && mark(v.z); true || mark(v.w);",
        [1.0, 2.0, 9.0, 4.0],
    );
}

#[test]
fn arguments_are_copied_in_and_out() {
    check(
        "void swap(inout float a, inout float b) { float c = a; a = b; b = c; }",
        "swap(v.x, v.w);",
        [4.0, 2.0, 3.0, 1.0],
    );
    check(
        "float g; float f(float x, out int n) { x = 0; n = 7; g = 5; return g; }",
        "v.z = f(v.x, v.y);",
        [1.0, 7.0, 5.0, 4.0],
    );
    let overloads =
        "float f(int x) { return 1; } float f(float x) { return 2; } float sin(float x) { return 3; }";
    check(overloads, "v = vec4(f(0), f(0.0), sin(0.0), sin(vec2(0)).x);", [1.0, 2.0, 3.0, 0.0]);
}

#[test]
fn loops_and_branches_go_as_in_c() {
    check(
        "",
        "for (int i = 0; i < 9; i++) { if (i == 1) continue; else if (i == 4) break; v.x += i; }",
        [6.0, 2.0, 3.0, 4.0],
    );
    check(
        "",
        "do { v.y++; continue; } while (v.y < 0); while (bool more = v.z < 6) v.z++;",
        [1.0, 3.0, 6.0, 4.0],
    );
    check(
        "float root(float x) { for (float r = 0;; r++) if (r * r >= x) return r; }",
        "v.w = root(49);",
        [1.0, 2.0, 3.0, 7.0],
    );
}

#[test]
fn uniforms_and_globals_start_with_their_initialisers() {
    let globals = "struct S { bool b; ivec2 i; mat2 m; }; uniform S s[2] = S[](S(false, ivec2(0), mat2(0)), S(true, ivec2(-5), mat2(7)));
        float twice = gl_Vertex.w * 2;";
    check(
        globals,
        "S copy = s[int(v.x)]; v = vec4(copy.b, s[1].i.y, s[int(v.x)].m[1].y, twice);",
        [1.0, -5.0, 7.0, 8.0],
    );
}

#[test]
fn lookups_project_and_take_their_level() {
    let samplers = "uniform sampler2D plain; uniform sampler1DShadow shadows[2]; vec4 look(sampler2D s) { return texture2DLod(s, vec2(5), 6); }";
    check(samplers, "v = texture2DProj(plain, v);", [0.25, 0.5, 0.0, 0.0]);
    check(samplers, "v = shadow1DProjLod(shadows[int(v.x)], v, 2.0);", [0.25, 0.5, 0.75, 2.0]);
    check(samplers, "v = look(plain);", [5.0, 5.0, 0.0, 6.0]);
}

#[test]
fn both_ways_to_the_fixed_position_ask_the_engine() {
    check("", "v = ftransform() + gl_ModelViewProjectionMatrix * v.wzyx;", [-5.0; 4]);
}

#[test]
fn macros_expand_as_in_c() {
    let macros = "#define TWICE(x) (x + x)\n#define CALL TWICE\n#define JOIN(a, b) a ## b\n#define v v
        #if defined TWICE && (1 << 3) % 5 == 3 || 1 / 0\n#define PICKED 5\n#elif 1\n#error no\n#endif\n#line 40";
    check(macros, "v = vec4(CALL(\nTWICE(1)), JOIN(1, 2), PICKED, __LINE__);", [4.0, 12.0, 5.0, 42.0]);
}

#[test]
fn what_wgsl_refuses_in_constants_still_links() {
    let body = "int i = int(gl_Color.x); gl_FragColor = vec4(1.0 / 0.0, 0.0 / 0.0, 1e38 * 1e38, sqrt(-1.0)) + float(i / 0 + 1 / (i, 0))
        + clamp(gl_Color, 1.0, 0.0) + smoothstep(1.0, 1.0, gl_Color) + float(2147483647 + 1 - i) + 3.4028235e38;
        if (i > 0) { gl_FragColor += dFdx(gl_Color) + texture2D(loop, gl_Color.xy); discard; }";
    build(&[(FRAGMENT, &format!("uniform sampler2D loop; void main() {{ {body} }}"))]);
}

#[test]
fn no_name_reaches_wgsl() {
    let source = "struct secret_a { float secret_b; }; uniform secret_a secret_c; varying vec4 secret_d;
        float secret_e(float secret_f) { float secret_g = secret_f; return secret_g; }
        void main() { gl_FragColor = secret_d * secret_e(secret_c.secret_b); }";
    assert!(!build(&[(FRAGMENT, source)]).fragment.unwrap().wgsl.contains("secret"));
}

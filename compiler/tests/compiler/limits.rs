//! Hostile text is refused by a stated limit, and text just within the limits works on a small stack.

use crate::backends::translate;
use crate::support::*;

fn in_main(body: String) -> String {
    format!("void main() {{ float x = gl_Vertex.x; {body} gl_Position = vec4(x); }}")
}

fn numbered(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|n| line(n + 1, n)).collect()
}

fn on_stack<T: Send + 'static>(bytes: usize, work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(bytes).spawn(work).unwrap().join().unwrap()
}

#[test]
fn text_past_a_limit_is_refused_with_the_limit() {
    let (many, calls) = (50_000, |count, body: fn(usize) -> String| {
        let functions =
            numbered(count, |n, last| format!("float f{n}(float x) {{ return {}; }}", body(last)));
        format!("float f0(float x) {{ return x; }} {functions} {}", in_main(format!("x = f{count}(x);")))
    });
    for source in [
        " ".repeat((1 << 20) + 1),
        "a".repeat(2000),
        in_main("(".repeat(many)),
        in_main("{".repeat(many)),
        in_main("- ".repeat(many)),
        in_main("x = ".repeat(many)),
        in_main("if (true) ".repeat(many)),
        in_main(format!("x{};", "+x".repeat(many))),
        in_main(format!("x{};", ".x".repeat(many))),
        in_main(format!("{}x++;", "while (x < 1.0) ".repeat(90))),
        "struct { ".repeat(many),
        "#if 1\n".repeat(many),
        format!("#if {}", "(".repeat(many)),
        format!("#define F(x) x\n{}1{}", "F(".repeat(many), ")".repeat(many)),
        format!("#define M0\n{}M60", numbered(60, |n, last| format!("#define M{n} M{last} M{last}\n"))),
        format!(
            "struct S0 {{ float x; }};{}",
            numbered(60, |n, last| format!("struct S{n} {{ S{last} a, b; }};"))
        ),
        "float a[2147483647];".into(),
        "void main() { float a[]; a[2000000000] = 1.0; }".into(),
        in_main(numbered(10, |n, _| format!("mat4 a{n}[4000];"))),
        "uniform vec4 u[9000]; void main() { gl_Position = u[0]; }".into(),
        calls(60, |last| format!("f{last}(x) + f{last}(x)")),
        calls(5000, |last| format!("f{last}(x)")),
    ] {
        let log = on_stack(512 << 10, move || refusal(&[(VERTEX, &source)]));
        assert!(log.contains("the limit is"), "{log}");
    }
}

#[test]
fn long_sums_and_chains_within_the_limits_run() {
    for (body, expected) in [
        (format!("x = x{};", " + x".repeat(899)), 900.0),
        (format!("x = {}x{};", "(1.0 + ".repeat(90), ")".repeat(90)), 91.0),
        (
            format!("{}x = 0.0;", numbered(300, |n, _| format!("if (x == {}.0) x = {n}.0; else ", 301 - n))),
            300.0,
        ),
        (format!("{}x++;", "if (x < 5.0) ".repeat(90)), 2.0),
    ] {
        let program = on_stack(512 << 10, move || {
            let program = try_build(&[(VERTEX, &in_main(body))]).unwrap();
            assert_eq!(position(&program), [expected; 4]);
            program
        });
        // As much as the engine gives naga.
        on_stack(8 << 20, move || translate(&program).unwrap());
    }
}

#[test]
fn a_loop_with_no_end_stops_on_the_cpu() {
    let program = build(&[(VERTEX, &in_main("for (;;) {}".into()))]);
    assert!(!relicgl_compiler::Machine::new(program.vertex.as_ref().unwrap(), &[]).run(&Counting));
}

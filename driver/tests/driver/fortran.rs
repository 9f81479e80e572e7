//! The programs in `fortran/`, built with gfortran and libfGL.

use std::path::{Path, PathBuf};

use crate::support::{Desk, assert_has, library};

/// Builds `sources`, which lie in `fortran/`, with `flags` after them. `RELICGL` there is the driver.
fn build(desk: &Desk, sources: &[&str], flags: &[&str]) -> PathBuf {
    let (fortran, driver) = (Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("fortran"), library());
    let (libraries, program) = (driver.parent().unwrap().display(), desk.folder.join("program"));
    let mut compiler = desk.command("gfortran");
    compiler.args(["-O2", "-Wall", "-Werror", "-fcray-pointer", "-I"]).arg(fortran.join("include"));
    compiler.args(sources.iter().map(|source| fortran.join(source))).arg("-o").arg(&program);
    compiler.arg(format!("-L{libraries}")).arg(format!("-Wl,--as-needed,-rpath,{libraries}")).arg("-lfGL");
    compiler.args(flags.iter().map(|&flag| if flag == RELICGL { driver.as_os_str() } else { flag.as_ref() }));
    desk.run(&mut compiler).success();
    program
}

const RELICGL: &str = "-lrelicgl";

#[test]
fn calls_follow_fortran_conventions() {
    let desk = Desk::headless();
    let program = build(&desk, &["tests/calls.f90", "tests/open_relicgl.f"], &[RELICGL]);
    assert_has(&desk.run(&mut desk.command(program)).success(), "relicgl");
}

/// libOpenGL exports no extension, so those are found through EGL.
#[test]
fn calls_go_to_the_gl_that_the_program_links() {
    let desk = Desk::headless();
    for gl in ["-lGL", "-lOpenGL"] {
        let program = build(&desk, &["tests/calls.f90", "tests/open_egl.f90"], &[gl, "-lEGL"]);
        assert_has(&desk.run(&mut desk.relicgl_run(&[], program)).success(), "relicgl");
    }
}

#[test]
fn context_routines_work_at_any_fixed_line_length() {
    let desk = Desk::headless();
    for length in ["-ffixed-line-length-72", "-ffixed-line-length-none"] {
        let program = build(&desk, &["tests/palette.F"], &[length, RELICGL]);
        desk.run(desk.command(program).arg("palette.png")).success();
        let picture = desk.picture("palette.png");
        assert_eq!((picture.size, picture.at(3, 1)), ((4, 2), [10, 120, 230]));
    }
}

#[test]
fn a_context_routine_without_relicgl_names_the_cure() {
    let desk = Desk::headless();
    let program = build(&desk, &["tests/unlinked.f"], &["-lGL"]);
    assert_has(&desk.run(&mut desk.command(program)).success(), "link it with -lrelicgl");
}

#[test]
fn the_example_lights_its_surface() {
    let desk = Desk::headless();
    desk.run(&mut desk.command(build(&desk, &["examples/surface.f"], &[RELICGL]))).success();
    let picture = desk.picture("surface.png");
    assert_eq!(picture.at(0, 0), [0, 0, 51]);
    let near = |pixel: &[u8; 3], color: [u8; 3]| pixel.iter().zip(color).all(|(a, b)| a.abs_diff(b) <= 2);
    // The summit is 0.45 sin 50° above the centre, at 200 pixels a unit. Its normal is z, so it has
    // 0.8 of the copper from the light and 0.2 from the ambient.
    let summit = picture.at(320, 240 - 69);
    assert!(near(&summit, [230, 128, 51]), "{summit:?}");
    assert!(picture.pixels.iter().any(|pixel| near(pixel, [46, 26, 10])), "no slope is in shadow");
}

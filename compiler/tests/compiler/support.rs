//! What the tests share.

use relicgl_compiler::*;

use crate::backends::translate;

pub const VERTEX: StageKind = StageKind::Vertex;
pub const FRAGMENT: StageKind = StageKind::Fragment;

/// The program, or the log of what failed.
pub fn try_build(sources: &[(StageKind, &str)]) -> Result<Program, String> {
    let capacity = Capacity::default();
    let compiled = sources.iter().map(|(stage, source)| compile(*stage, source.as_bytes(), &capacity));
    let shaders = compiled.map(|outcome| outcome.result.ok_or(outcome.log)).collect::<Result<Vec<_>, _>>()?;
    let linked = link(&Vec::from_iter(&shaders), &Default::default(), &capacity);
    linked.result.ok_or(linked.log)
}

#[track_caller]
pub fn build(sources: &[(StageKind, &str)]) -> Program {
    let program = try_build(sources).unwrap_or_else(|log| panic!("{log}{sources:?}"));
    translate(&program).unwrap_or_else(|error| panic!("{error}{sources:?}"));
    program
}

#[track_caller]
pub fn refusal(sources: &[(StageKind, &str)]) -> String {
    try_build(sources).map(drop).expect_err(&format!("{:.200}", format!("{sources:?}")))
}

/// Every input is 1, 2, 3, 4. A texture gives its coordinates and the level.
pub struct Counting;

impl Surroundings for Counting {
    fn input(&self, _: Port) -> [f32; 4] {
        [1.0, 2.0, 3.0, 4.0]
    }

    fn transform(&self, position: [f32; 4]) -> [f32; 4] {
        position.map(|it| -it)
    }

    fn sample(&self, _: usize, [s, t, r]: [f32; 3], level: f32) -> [f32; 4] {
        [s, t, r, level]
    }
}

pub fn position(program: &Program) -> [f32; 4] {
    let mut machine = Machine::new(program.vertex.as_ref().unwrap(), &program.rows);
    assert!(machine.run(&Counting));
    machine.output(Port::Position).unwrap()
}

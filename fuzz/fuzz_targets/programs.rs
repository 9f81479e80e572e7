//! Runs a program's stages on the CPU.

use relicgl_compiler::{Machine, Port, Program, Surroundings};

struct Awkward;

impl Surroundings for Awkward {
    fn input(&self, _: Port) -> [f32; 4] {
        [0.0, -3.5, 1e30, f32::NAN]
    }

    fn transform(&self, position: [f32; 4]) -> [f32; 4] {
        position
    }

    fn sample(&self, _: usize, _: [f32; 3], level: f32) -> [f32; 4] {
        [level; 4]
    }
}

pub fn run(program: &Program) {
    program.stages().for_each(|stage| _ = Machine::new(stage, &program.rows).with_steps(5000).run(&Awkward));
}

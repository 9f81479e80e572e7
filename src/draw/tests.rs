//! Batching and the choice of route, seen in recordings. No device takes part.

use std::sync::{Arc, Mutex};

use glam::{Mat4, Vec3, Vec4};

use super::*;
use crate::list::{Compiler, Instruction, Step};
use crate::primitive::Topology;
use crate::record::key::{Features, PipelineKey};
use crate::record::resource::{Canvas, Planes};
use crate::record::{
    Assembler, BufferId, Command, Draw, Fill, Geometry, Mesh, Recording, StagedBytes, Stager,
};
use crate::state::State;
use crate::state::attribute::Attribute;
use crate::state::transform::Matrices;
use crate::*;

#[derive(Clone, Default)]
struct Tray(Arc<Mutex<Vec<Recording>>>);

impl Stager for Tray {
    fn stage(&self, _: usize, _: Fill) -> Option<StagedBytes> {
        None
    }
}

impl Outlet for Tray {
    fn spare(&self) -> Recording {
        Recording::default()
    }

    fn accept(&self, mut recording: Recording) {
        Assembler::default().assemble(&mut recording);
        self.0.lock().unwrap().push(recording);
    }
}

struct Rig {
    engine: Engine,
    tray: Tray,
    state: State,
    matrices: Matrices,
    programs: crate::program::Programs,
    canvas: Canvas,
}

/// What a frame came to.
#[derive(Default)]
struct Frame {
    draws: Vec<(PipelineKey, Mesh)>,
    snapshots: usize,
    /// Bytes of vertices and items for the GPU.
    uploaded: usize,
}

impl Rig {
    fn new() -> Self {
        let (tray, config) = (Tray::default(), Config::new());
        let mut state = State::new(config);
        state.viewport.rectangle = [0, 0, 512, 512];
        let planes = Planes::new(config);
        let canvas = Canvas { planes: Arc::new(planes), size: [512; 2] };
        Self {
            engine: Engine::new(Box::new(tray.clone())),
            tray,
            state,
            matrices: Matrices::default(),
            programs: Default::default(),
            canvas,
        }
    }

    fn enable(&mut self, capabilities: &[Capability]) {
        capabilities.iter().for_each(|&capability| self.state.enables.set(capability, 0, true));
    }

    /// The engine, after all of the state may have changed.
    fn parts(&mut self) -> (&mut Engine, StateView<'_>) {
        let Self { engine, state, matrices, programs, canvas, .. } = self;
        let view = StateView {
            state,
            matrices,
            programs,
            canvas: Some(canvas),
            config: canvas.config(),
            render_mode: RenderMode::Render,
        };
        engine.refresh(&view, Stale::all());
        (engine, view)
    }

    fn immediate(&mut self, mode: Mode, positions: impl IntoIterator<Item = [f32; 2]>) {
        let (engine, view) = self.parts();
        engine.begin(mode);
        for [x, y] in positions {
            if engine.is_full() {
                engine.spill(&view);
            }
            engine.vertex(Vec4::new(x, y, 0.0, 1.0), &view.state.current);
        }
        engine.end(&view);
    }

    fn arrays(&mut self, arrays: &ClientArrays, mode: Mode, elements: std::ops::Range<usize>) {
        let (engine, view) = self.parts();
        engine.draw_run(&view, arrays, mode, elements).unwrap();
    }

    /// Gives the next draw a matrix and a material of its own.
    fn become_part(&mut self, number: usize) {
        self.matrices.modelview.top = Mat4::from_translation(Vec3::X * number as f32 / 1000.0);
        self.state.lighting.materials[0].diffuse.x = number as f32 / 1000.0;
    }

    fn frame(&mut self) -> Frame {
        self.engine.submit();
        let mut frame = Frame::default();
        for recording in self.tray.0.lock().unwrap().drain(..) {
            let Statistics { vertex_bytes, index_bytes, .. } = recording.statistics;
            frame.uploaded += (vertex_bytes + index_bytes) as usize
                + size_of_val(&recording.vertices[..])
                + size_of_val(&recording.indices[..]);
            for command in recording.commands {
                match command {
                    Command::Draw(Draw { state, geometry: Geometry::Mesh(mesh) }) => {
                        frame.draws.push((recording.pipelines[state.pipeline as usize], mesh));
                    }
                    Command::Snapshot(_) => frame.snapshots += 1,
                    _ => {}
                }
            }
        }
        frame
    }
}

const TRIANGLE: [[f32; 2]; 3] = [[0.0, 0.0], [0.1, 0.0], [0.0, 0.1]];

fn positions(array: Array) -> ClientArrays {
    let mut arrays = ClientArrays::new();
    arrays.vertex_pointer(array).unwrap();
    arrays.enable(ClientArray::Vertex);
    arrays
}

#[test]
fn draws_merge_across_matrices_and_materials() {
    let mut rig = Rig::new();
    rig.enable(&[Capability::Lighting, Capability::Light0]);
    for part in 0..100 {
        rig.become_part(part);
        rig.immediate(Mode::Triangles, TRIANGLE);
    }
    let [(key, mesh)] = &rig.frame().draws[..] else { panic!("not one draw") };
    assert!(key.shader.features.contains(Features::TABLE) && key.shader.inputs.contains(Attribute::Owner));
    assert_eq!(mesh.items.words.len(), 300);
}

#[test]
fn a_draw_of_one_object_reads_no_table() {
    let mut rig = Rig::new();
    (0..100).for_each(|_| rig.immediate(Mode::Triangles, TRIANGLE));
    let [(key, _)] = &rig.frame().draws[..] else { panic!("not one draw") };
    assert!(!key.shader.features.contains(Features::TABLE));
}

#[test]
fn the_state_chooses_what_is_expanded() {
    type Change = fn(&mut State);
    let cases: [(Mode, Change, Topology); 6] = [
        (Mode::Points, |_| {}, Topology::Dots),
        (Mode::Points, |state| state.point.size = 2.0, Topology::Points),
        (Mode::LineStrip, |_| {}, Topology::Lines),
        (Mode::Triangles, |_| {}, Topology::Triangles),
        (Mode::Triangles, |state| state.polygon.modes[1] = PolygonMode::Line, Topology::Edges),
        (
            Mode::Triangles,
            |state| {
                state.polygon.modes[1] = PolygonMode::Line;
                state.enables.set(Capability::CullFace, 0, true);
            },
            Topology::Triangles,
        ),
    ];
    for (mode, change, topology) in cases {
        let mut rig = Rig::new();
        change(&mut rig.state);
        rig.immediate(mode, TRIANGLE);
        assert_eq!(rig.frame().draws[0].0.shader.topology, topology);
    }
}

#[test]
fn small_draws_are_packed_unless_they_can_settle() {
    let corners = [TRIANGLE; 100].concat();
    for (static_count, count, is_packed) in [(0, 3, true), (0, 300, false), (300, 3, false)] {
        let (mut rig, arrays) = (Rig::new(), positions(Array::new(&corners).static_count(static_count)));
        for _ in 0..2 {
            rig.frame();
            rig.arrays(&arrays, Mode::Triangles, 0..count);
        }
        assert_eq!(rig.frame().draws[0].1.streams.is_none(), is_packed, "{count} of {static_count}");
    }
}

#[test]
fn small_neighbours_from_one_resident_buffer_join() {
    let corners = [TRIANGLE; 100].concat();
    let (mut rig, arrays) = (Rig::new(), positions(Array::new(&corners).static_count(300)));
    for mode in [Mode::TriangleStrip, Mode::LineLoop] {
        let [.., settled] = [(); 3].map(|()| {
            (0..300).step_by(6).for_each(|first| rig.arrays(&arrays, mode, first..first + 5));
            rig.frame()
        });
        assert_eq!((settled.draws.len(), settled.uploaded), (1, 0), "{mode:?}");
        assert!(matches!(settled.draws[0].1.items.buffer, BufferId::Resident(_)));
    }
}

#[test]
fn a_lists_parts_are_one_draw_and_so_are_calls_of_one_part() {
    let mut compiler = Compiler::<()>::new(1, false);
    for _ in 0..50 {
        compiler.push(Instruction::Call(Box::new(|_: &mut ()| Ok(()))));
        compiler.push(Instruction::Begin(Mode::Triangles));
        TRIANGLE
            .iter()
            .for_each(|&[x, y]| compiler.push(Instruction::Attribute(Attribute::Position, [x, y, 0.0, 1.0])));
        compiler.push(Instruction::End);
    }
    let (mut rig, list) = (Rig::new(), compiler.finish().unwrap());
    assert_eq!(list.steps.iter().filter(|step| matches!(step, Step::Draw { shapes: 0, .. })).count(), 50);
    rig.enable(&[Capability::Lighting, Capability::Light0]);
    for (stride, words, instances) in [(1, 150, 1), (0, 3, 50)] {
        for part in 0..50 {
            rig.become_part(part);
            let (engine, view) = rig.parts();
            engine.draw_shapes(&view, &list.shapes[0], part as u32 * stride).unwrap();
        }
        let [(_, mesh)] = &rig.frame().draws[..] else { panic!("not one draw") };
        assert_eq!((mesh.items.words.len(), mesh.objects.instances), (words, instances));
    }
}

#[test]
fn an_xor_circle_takes_a_few_passes() {
    let mut rig = Rig::new();
    rig.enable(&[Capability::ColorLogicOp]);
    rig.state.color.logic_op = LogicOp::Xor;
    rig.immediate(
        Mode::LineLoop,
        (0..360).map(|degrees| (glam::Vec2::from_angle((degrees as f32).to_radians()) * 0.8).into()),
    );
    let frame = rig.frame();
    assert!((2..=8).contains(&frame.snapshots), "{}", frame.snapshots);
    let corners =
        frame.draws.iter().filter_map(|(_, mesh)| mesh.corners.clone()).map(|corners| corners.len());
    assert_eq!(corners.sum::<usize>(), 360 * 6);
}

#[test]
fn draws_that_alternate_states_are_regrouped_only_if_they_do_not_overlap() {
    for (spacing, draws) in [(0.06, 2), (0.0, 30)] {
        let mut rig = Rig::new();
        for number in 0..30 {
            rig.state.enables.set(Capability::DepthTest, 0, number % 2 == 0);
            rig.immediate(
                Mode::Triangles,
                TRIANGLE.map(|[x, y]| [x / 10.0 + number as f32 * spacing - 0.9, y]),
            );
        }
        assert_eq!(rig.frame().draws.len(), draws);
    }
}

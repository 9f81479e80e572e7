//! What merging and caching save, by the statistics, and that they change no picture.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use relicgl::*;

use crate::support::*;

const A_HANDFUL: u64 = 8;

#[test]
fn a_second_frame_builds_no_pipeline() -> Result<()> {
    // On a device of its own, where no other test has built them.
    let (mut gl, corners) = (Context::headless(SIDE, SIDE)?, cell_corners());
    let arrays = enabled([(ClientArray::Vertex, Array::new(&corners))]);
    let frame = |gl: &mut Context| {
        gl.rotate(10, [0, 0, 1])?;
        gl.draw_arrays(&arrays, Mode::Quads, 0, CELL_VERTICES)?;
        gl.draw_arrays(&arrays, Mode::Quads, 0, 4)?;
        gl.draw_arrays(&arrays, Mode::LineLoop, 0, 4)?;
        gl.swap_buffers()
    };
    assert!(cost(&mut gl, frame)?.pipelines_built > 0);
    assert_eq!(cost(&mut gl, frame)?.pipelines_built, 0);
    Ok(())
}

#[test]
fn forty_thousand_one_quad_draws_become_a_handful() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), cell_colors());
    let arrays = colored(Array::new(&corners), Array::new(&colors));
    let work = cost(&mut gl, |gl| {
        (0..40_000).try_for_each(|n| gl.draw_arrays(&arrays, Mode::Quads, n % 64 * 4, 4))
    })?;
    assert!(work.draws_asked == 40_000 && work.draws_issued <= A_HANDFUL, "{work}");
    assert_cells(&mut gl, |_| true, "merged");
    Ok(())
}

#[test]
fn a_small_draw_that_repeats_is_uploaded_once_and_still_follows_its_bytes() -> Result<()> {
    let (mut gl, corners) = (context(), cell_corners());
    let square = |side: f32| [[0.0, 0.0], [side, 0.0], [side, side], [0.0, side]];
    let mut model = square(0.0);
    let work = cost(&mut gl, |gl| {
        (0..4000).try_for_each(|n| {
            // Only the last 64 show, so a stale model leaves its cell empty.
            model = square(if n < 4000 - 64 { 0.0 } else { 4.0 });
            let [x, y] = corners[n % 64 * 4];
            gl.push_matrix()?;
            gl.translate([x, y, 0.0])?;
            gl.color(color_number(n % 64));
            gl.draw_arrays(&enabled([(ClientArray::Vertex, Array::new(&model))]), Mode::Quads, 0, 4)?;
            gl.pop_matrix()
        })
    })?;
    let every_time = 4000 * size_of_val(&model) as u64;
    assert!(work.vertex_bytes < every_time / 4 && work.draws_issued <= 4 * A_HANDFUL, "{work}");
    assert_cells(&mut gl, |_| true, "repeated");
    Ok(())
}

#[test]
fn a_repeated_draw_goes_on_merging_with_others_between() -> Result<()> {
    let (mut gl, corners) = (context(), cell_corners());
    let arrays = enabled([(ClientArray::Vertex, Array::new(&corners))]);
    let work = cost(&mut gl, |gl| {
        (0..1000).try_for_each(|_| gl.draw_arrays(&arrays, Mode::Quads, 0, 4).and(gl.rect([4, 0], [8, 4])))
    })?;
    assert!(work.draws_issued <= A_HANDFUL, "{work}");
    Ok(())
}

#[test]
fn four_thousand_objects_with_their_own_matrices_and_colours_become_a_handful() -> Result<()> {
    let (mut gl, corners) = (context(), cell_corners());
    let square = list(&mut gl, |gl| gl.rect([0, 0], [1, 1]))?;
    let work = cost(&mut gl, |gl| {
        (0..4000).try_for_each(|n| {
            let [x, y] = corners[n % 64 * 4];
            gl.push_matrix()?;
            gl.translate([x, y, 0.0])?;
            gl.scale([4, 4, 1])?;
            gl.color(color_number(n % 64));
            gl.call_list(square)?;
            gl.pop_matrix()
        })
    })?;
    assert!(work.draws_asked == 4000 && work.draws_issued <= A_HANDFUL, "{work}");
    assert_cells(&mut gl, |_| true, "merged");
    Ok(())
}

#[test]
fn with_merging_off_each_draw_is_issued() -> Result<()> {
    let mut gl = context();
    gl.set_merging(false);
    assert_eq!(cost(&mut gl, |gl| (0..20).try_for_each(|_| cover(gl)))?.draws_issued, 20);
    Ok(())
}

#[test]
fn a_large_display_list_is_uploaded_once() -> Result<()> {
    let mut gl = context();
    let name = list(&mut gl, |gl| draw(gl, Mode::Quads, &cell_corners()))?;
    gl.call_list(name)?;
    assert_eq!(cost(&mut gl, |gl| gl.call_list(name))?.vertex_bytes, 0);
    assert_picture(&mut gl, |_, _| WHITE, "the list");
    Ok(())
}

#[test]
fn a_program_that_never_flushes_has_its_work_submitted() -> Result<()> {
    let work = cost(&mut context(), |gl| (0..300_000).try_for_each(|_| gl.rect([0, 0], [0, 0])))?;
    assert!(work.submissions > 1, "{work}");
    Ok(())
}

#[cfg(not(target_arch = "wasm32"))]
#[test]
fn headless_contexts_work_in_parallel() {
    std::thread::scope(|scope| {
        for n in 0..4 {
            scope.spawn(move || {
                let mut gl = Context::headless(SIDE, SIDE).unwrap();
                for color in (n * 10..n * 10 + 10).map(color_number) {
                    gl.color(color);
                    gl.rect([-1, -1], [1, 1]).unwrap();
                    assert_picture(&mut gl, |_, _| color, n);
                }
            });
        }
    });
}

#[derive(Clone, Debug)]
enum Step {
    Draw { mode: Mode, first: usize, count: usize, indexed: bool },
    Color([u8; 4]),
    Place { offset: [i8; 2], mirrored: bool },
    Toggle(Capability),
    ToggleColorArray,
    StaticCount(usize),
    ClearDepth,
}

const ELEMENTS: usize = 400;

fn step() -> impl Strategy<Value = Step> {
    use Capability::{Blend, CullFace, DepthTest, Lighting};
    let counts = prop_oneof![0..12_usize, 120..200_usize];
    prop_oneof![
        8 => (prop::sample::select(Mode::ALL), 0..200_usize, counts, any::<bool>())
            .prop_map(|(mode, first, count, indexed)| Step::Draw { mode, first, count, indexed }),
        2 => any::<[u8; 4]>().prop_map(Step::Color),
        2 => ([-8..8_i8, -8..8_i8], any::<bool>()).prop_map(|(offset, mirrored)| Step::Place { offset, mirrored }),
        2 => prop::sample::select(&[Blend, CullFace, DepthTest, Lighting][..]).prop_map(Step::Toggle),
        1 => Just(Step::ToggleColorArray),
        1 => (0..2 * ELEMENTS).prop_map(Step::StaticCount),
        1 => Just(Step::ClearDepth),
    ]
}

/// Coordinates and matrices are exact in floats, so that the CPU and the GPU place vertices alike.
fn run(steps: &[Step], optimised: bool) -> Result<Image> {
    let vertex =
        |n: usize| [(n * n * 7 % 127) as f32 / 4.0, (n * 29 % 113) as f32 / 4.0, (n % 7) as f32 / 8.0];
    let (vertices, colors): (Vec<_>, Vec<_>) = (0..ELEMENTS).map(|n| (vertex(n), color_number(n))).unzip();
    let mut arrays =
        colored(Array::new(&vertices).static_count(300), Array::new(&colors).static_count(ELEMENTS));
    let mut gl = context();
    gl.set_merging(optimised);
    gl.set_static_cache(optimised);
    gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
    gl.enable(Capability::Light0)?;
    gl.enable(Capability::ColorMaterial)?;
    // Three frames, as elements are kept from their second draw.
    for step in steps.iter().cycle().take(3 * steps.len()) {
        match *step {
            Step::Draw { mode, first, count, indexed: false } => {
                gl.draw_arrays(&arrays, mode, first, count)?
            }
            Step::Draw { mode, first, count, indexed: true } => gl.draw_elements(
                &arrays,
                mode,
                &(first..first + count).rev().map(|n| n as u16).collect::<Vec<_>>(),
            )?,
            Step::Color(color) => gl.color(color),
            Step::Place { offset: [x, y], mirrored } => {
                gl.load_identity()?;
                gl.translate([x + if mirrored { 32 } else { 0 }, y, 0])?;
                gl.scale([if mirrored { -1 } else { 1 }, 1, 1])?;
            }
            Step::Toggle(capability) => gl.set_enabled(capability, !gl.is_enabled(capability)?)?,
            Step::ToggleColorArray => {
                arrays.set_enabled(ClientArray::Color, !arrays.is_enabled(ClientArray::Color))
            }
            Step::StaticCount(count) => arrays.vertex_pointer(Array::new(&vertices).static_count(count))?,
            Step::ClearDepth => gl.clear(Buffers::DEPTH)?,
        }
    }
    Ok(picture(&mut gl))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(1995),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..ProptestConfig::default()
    })]

    #[test]
    fn merging_and_caching_change_no_pixel_by_more_than_one_step(steps in prop::collection::vec(step(), 1..30)) {
        let (with, without) = (run(&steps, true)?, run(&steps, false)?);
        for (x, y) in everywhere() {
            prop_assert!(is_within(1.01, with.pixel(x, y), fractions(without.pixel(x, y))), "at ({x}, {y})");
        }
    }
}

//! Occlusion counts, by a device's own queries and without them.

use relicgl::*;

use crate::support::*;

const SAMPLES: QueryTarget = QueryTarget::SamplesPassed;

/// The baseline device never takes a query for a count.
fn devices() -> [Device; 2] {
    [DEVICE.clone(), Device::new().unwrap()]
}

fn count_columns(gl: &mut Context, name: u32) -> Result<()> {
    gl.begin_query(SAMPLES, name)?;
    gl.rect([0, 0], [name % 32, 2])?;
    gl.end_query(SAMPLES)
}

#[test]
fn an_unread_query_is_not_waited_for_and_arrives_by_itself() -> Result<()> {
    for device in devices() {
        let mut gl = context_on(&device, Config::new());
        let work = cost(&mut gl, |gl| {
            (1..=9).try_for_each(|name| count_columns(gl, name).and(gl.flush()))?;
            count_columns(gl, 10)?;
            while gl.get_query_object(10, QueryObjectParam::ResultAvailable)? == 0 {
                yield_now();
            }
            for name in 1..=10 {
                assert_eq!(gl.get_query_object(name, QueryObjectParam::Result)?, 2 * name);
            }
            Ok(())
        })?;
        assert_eq!(work.readbacks, 0);
    }
    Ok(())
}

#[test]
fn one_wait_serves_more_queries_than_a_query_set_holds() -> Result<()> {
    for device in devices() {
        let mut gl = context_on(&device, Config::new());
        let work = cost(&mut gl, |gl| {
            (1..=5000).try_for_each(|name| count_columns(gl, name))?;
            for name in (1..=5000).rev() {
                assert_eq!(gl.get_query_object(name, QueryObjectParam::Result)?, 2 * (name % 32));
            }
            Ok(())
        })?;
        assert!(work.readbacks <= 1, "{work}");
    }
    Ok(())
}

type Case<'a> = (u32, &'a dyn Fn(&mut Context) -> Result<()>);

/// Each case has the pixels that it passes. Draws that are not counted come between.
fn assert_counts(device: &Device, config: Config, samples: u32) -> Result<()> {
    let mut gl = context_on(device, config.double_buffered(true));
    let cases: &[Case] = &[
        (1024 * 300, &|gl| (0..300).try_for_each(|_| cover(gl))),
        (70 + 35, &|gl| {
            gl.enable(Capability::DepthTest)?;
            gl.rect([0, 0], [10, 7]).and(gl.rect([5, 0], [15, 7]))
        }),
        (1024 - 105, &|gl| {
            gl.enable(Capability::DepthTest)?;
            gl.color_mask([false; 4]).and(gl.depth_mask(false)).and(cover(gl))
        }),
        (0, &|gl| gl.enable(Capability::AlphaTest).and(gl.alpha_func(CompareFunc::Less, 0.5)).and(cover(gl))),
        (15 + 6, &|gl| {
            if samples > 1 {
                // lavapipe 22 lets samples through to the left of the scissor box and below it.
                return gl.rect([1, 2], [4, 7]).and(gl.rect([29, 30], [38, 39]));
            }
            gl.enable(Capability::ScissorTest)?;
            gl.scissor(1, 2, 3, 5).and(cover(gl)).and(gl.scissor(29, 30, 9, 9)).and(cover(gl))
        }),
        (1024 + 4, &|gl| {
            gl.draw_buffer(ColorBuffer::FrontAndBack).and(cover(gl))?;
            gl.draw_buffer(ColorBuffer::Front).and(gl.rect([0, 0], [2, 2]))
        }),
        (2 * 9, &|gl| {
            gl.enable(Capability::ColorLogicOp).and(gl.logic_op(LogicOp::Xor))?;
            gl.rect([0, 0], [3, 3]).and(gl.rect([1, 1], [4, 4]))
        }),
        (6 + 20, &|gl| {
            gl.draw_pixels([3, 2], Pixels::rgba(&[RED; 6])).and(gl.flush())?;
            gl.clear(Buffers::COLOR).and(gl.copy_pixels([9, 9], [5, 4], CopyType::Color))
        }),
    ];
    for (name, (_, case)) in (1..).zip(cases) {
        gl.push_attrib(Attribs::all())?;
        gl.begin_query(SAMPLES, name).and(case(&mut gl)).and(gl.end_query(SAMPLES))?;
        gl.pop_attrib()?;
        if name % 3 == 0 {
            cover(&mut gl)?;
        }
    }
    for (name, (pixels, _)) in (1..).zip(cases) {
        let count = gl.get_query_object(name, QueryObjectParam::Result)?;
        assert_eq!(count, pixels * samples, "case {name} with {samples} samples");
    }
    gl.finish()
}

#[test]
fn a_count_is_of_each_sample_that_passes_every_test() -> Result<()> {
    for device in devices() {
        assert_counts(&device, Config::new(), 1)?;
        assert_counts(&device, Config::new().multisampled(true), 4)?;
    }
    Ok(())
}

#[test]
fn counting_changes_no_picture() -> Result<()> {
    let mut gl = context();
    for (cell, corners) in cell_corners().chunks(4).enumerate() {
        gl.color(color_number(cell));
        let counts = cell % 5 != 0;
        counts.then(|| gl.begin_query(SAMPLES, 1)).transpose()?;
        draw(&mut gl, Mode::Quads, corners)?;
        counts.then(|| gl.end_query(SAMPLES)).transpose()?;
    }
    assert_cells(&mut gl, |_| true, "counted");
    Ok(())
}

#[cfg(target_os = "linux")]
#[test]
fn counts_are_exact_where_the_drivers_queries_are_not() {
    use crate::child::{imitating, in_child};
    in_child(imitating("vague-counts"), || assert_counts(&Device::new().unwrap(), Config::new(), 1).unwrap());
}

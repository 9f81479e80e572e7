//! Static and locked elements stay on the GPU from their second draw; the rest are read at each.

use std::sync::atomic::{AtomicBool, Ordering};

use relicgl::*;

use crate::support::*;

/// Two floats and four bytes.
const VERTEX_BYTES: u64 = 12;
const ALL: u64 = CELL_VERTICES as u64 * VERTEX_BYTES;

/// The vertex bytes that drawing all the cells uploads. The picture is checked too.
fn frame(gl: &mut Context, arrays: &ClientArrays) -> u64 {
    let cost = cost(gl, |gl| gl.draw_arrays(arrays, Mode::Quads, 0, CELL_VERTICES)).unwrap();
    assert_cells(gl, |_| true, arrays);
    cost.vertex_bytes
}

#[test]
fn only_the_elements_past_the_static_count_are_uploaded_once_settled() {
    let (mut gl, corners, colors) = (context(), cell_corners(), cell_colors());
    for (counts, settled) in [
        ([0, 0], ALL),
        ([256, 256], 0),
        ([101, 101], 155 * VERTEX_BYTES),
        ([256, 0], 256 * 4),
        ([56, 200], 200 * 8 + 56 * 4),
        ([i32::MAX as usize; 2], 0),
    ] {
        let arrays = colored(
            Array::new(&corners).static_count(counts[0]),
            Array::new(&colors).static_count(counts[1]),
        );
        assert_eq!([(); 4].map(|()| frame(&mut gl, &arrays)), [ALL, ALL, settled, settled], "{counts:?}");
    }
}

#[test]
fn ranges_and_index_lists_draw_from_what_is_kept() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), cell_colors());
    let doubles: Vec<_> = corners.iter().map(|corner| corner.map(f64::from)).collect();
    let arrays = colored(Array::new(&doubles).static_count(256), Array::new(&colors).static_count(256));
    assert_eq!([(); 3].map(|()| frame(&mut gl, &arrays)), [ALL, ALL, 0]);
    assert_eq!(cost(&mut gl, |gl| gl.draw_arrays(&arrays, Mode::Quads, 40, 200))?.vertex_bytes, 0);
    assert_cells(&mut gl, |cell| (10..60).contains(&cell), "a range");
    let indices: Vec<u8> = (80..240).collect();
    assert_eq!(cost(&mut gl, |gl| gl.draw_elements(&arrays, Mode::Quads, &indices))?.vertex_bytes, 0);
    assert_cells(&mut gl, |cell| (20..60).contains(&cell), "a list");
    Ok(())
}

#[test]
fn a_split_draw_settles_too() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners().repeat(100), cell_colors().repeat(100));
    let count = corners.len();
    let arrays = colored(Array::new(&corners).static_count(count), Array::new(&colors).static_count(count));
    (0..2).try_for_each(|_| gl.draw_arrays(&arrays, Mode::Quads, 0, count))?;
    gl.clear(Buffers::COLOR)?;
    let settled = cost(&mut gl, |gl| gl.draw_arrays(&arrays, Mode::Quads, 0, count))?;
    assert_eq!((settled.vertex_bytes, settled.index_bytes), (0, 0));
    assert_cells(&mut gl, |_| true, "settled");
    Ok(())
}

#[test]
fn respecifying_every_frame_costs_what_a_count_of_0_does() -> Result<()> {
    let (corners, colors) = (cell_corners(), cell_colors());
    let [dynamic, respecified] = [0, CELL_VERTICES].map(|count| {
        let mut arrays = colored(Array::new(&corners), Array::new(&colors));
        cost(&mut context(), |gl| {
            (0..5).try_for_each(|_| {
                arrays.vertex_pointer(Array::new(&corners).static_count(count))?;
                gl.draw_arrays(&arrays, Mode::Quads, 0, CELL_VERTICES)
            })
        })
    });
    assert_eq!(respecified?.bytes_uploaded(), dynamic?.bytes_uploaded());
    Ok(())
}

/// Colours that change at one address, as those of a C program can.
struct Changing {
    changed: AtomicBool,
    versions: [[[u8; 4]; CELL_VERTICES]; 2],
}

impl Changing {
    const ADDRESS: usize = 0x1000;

    fn new() -> Self {
        Self { changed: false.into(), versions: [[RED; CELL_VERTICES], [GREEN; CELL_VERTICES]] }
    }

    fn array(&self, count: usize) -> Array<'_> {
        Array::with_format(4, DataType::UnsignedByte, 0, ArrayData::foreign(self, Self::ADDRESS))
            .static_count(count)
    }

    /// Draws until what can be kept is, and then changes from red to green.
    fn settle_and_change(&self, gl: &mut Context, arrays: &ClientArrays) -> Result<()> {
        (0..3).try_for_each(|_| gl.draw_arrays(arrays, Mode::Quads, 0, CELL_VERTICES))?;
        self.changed.store(true, Ordering::Relaxed);
        Ok(())
    }
}

impl AddressSpace for Changing {
    fn bytes(&self, address: usize, length: usize) -> Option<&[u8]> {
        let version = &self.versions[usize::from(self.changed.load(Ordering::Relaxed))];
        version.as_flattened().get(address - Self::ADDRESS..)?.get(..length)
    }
}

#[track_caller]
fn assert_green_from_row(gl: &mut Context, arrays: &ClientArrays, row: u32) {
    gl.draw_arrays(arrays, Mode::Quads, 0, CELL_VERTICES).unwrap();
    assert_picture(gl, |_, y| if y < row { RED } else { GREEN }, row);
}

#[test]
fn a_change_shows_in_dynamic_elements_at_once_and_in_static_ones_when_respecified() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), Changing::new());
    let mut arrays = colored(Array::new(&corners), colors.array(128));
    colors.settle_and_change(&mut gl, &arrays)?;
    assert_green_from_row(&mut gl, &arrays, 16);
    arrays.color_pointer(colors.array(128))?;
    (0..3).for_each(|_| assert_green_from_row(&mut gl, &arrays, 0));
    Ok(())
}

#[test]
fn with_the_cache_off_a_broken_promise_does_no_harm() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), Changing::new());
    let arrays = colored(Array::new(&corners), colors.array(CELL_VERTICES));
    colors.settle_and_change(&mut gl, &arrays)?;
    gl.set_static_cache(false);
    assert_green_from_row(&mut gl, &arrays, 0);
    Ok(())
}

#[test]
fn a_lock_keeps_positions_until_unlocked_and_no_other_array() -> Result<()> {
    let (mut gl, corners, colors) = (context(), cell_corners(), Changing::new());
    let mut arrays = colored(Array::new(&corners), colors.array(0));
    assert_eq!(
        [code(arrays.unlock_arrays()), code(arrays.lock_arrays(0, 0))],
        [INVALID_OPERATION, INVALID_VALUE]
    );
    arrays.lock_arrays(0, CELL_VERTICES)?;
    assert_eq!(code(arrays.lock_arrays(4, 4)), INVALID_OPERATION);
    assert_eq!([ArrayParam::LockFirst, ArrayParam::LockCount].map(|it| arrays.get(it).int()), [0, 256]);
    colors.settle_and_change(&mut gl, &arrays)?;
    assert_green_from_row(&mut gl, &arrays, 0);
    let mut uploaded = |arrays: &ClientArrays| {
        cost(&mut gl, |gl| gl.draw_arrays(arrays, Mode::Quads, 0, CELL_VERTICES))
            .map(|it| it.vertex_bytes as usize)
    };
    assert_eq!(uploaded(&arrays)?, 4 * CELL_VERTICES);
    arrays.unlock_arrays()?;
    assert_eq!(uploaded(&arrays)?, 12 * CELL_VERTICES);
    Ok(())
}

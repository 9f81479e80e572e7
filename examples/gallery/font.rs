//! A stroke font, with a display list for each letter.

use relicgl::{Array, ClientArray, Context, ListMode, Mode, Result};

use crate::stage;

const HEIGHT: f32 = 6.0;
const GAP: f32 = 2.0;

/// Each letter and its strokes. `assets/README.md` gives the format.
fn letters() -> impl Iterator<Item = (u8, Vec<Vec<[i16; 2]>>)> {
    let digit = |byte: u8| i16::from(byte - b'0');
    let stroke =
        move |word: &str| word.split('-').map(|xy| [0, 1].map(|at| digit(xy.as_bytes()[at]))).collect();
    let letter = move |line: &str| (line.as_bytes()[0], line[1..].split_whitespace().map(stroke).collect());
    include_str!("../../assets/strokes.txt").lines().map(letter)
}

/// Compiles each letter into the list whose name is its ASCII code.
pub fn compile(gl: &mut Context) -> Result<()> {
    for (code, strokes) in letters() {
        gl.new_list(code.into(), ListMode::Compile)?;
        for stroke in &strokes {
            let arrays = stage::arrays([(ClientArray::Vertex, Array::new(stroke))])?;
            gl.draw_arrays(&arrays, Mode::LineStrip, 0, stroke.len())?;
        }
        gl.translate([4.0 + GAP, 0.0, 0.0])?;
        gl.end_list()?;
    }
    Ok(())
}

/// Writes `text` centred on `x`, with its baseline at `y`.
pub fn write(gl: &mut Context, text: &str, [x, y]: [f32; 2], height: f32) -> Result<()> {
    gl.push_matrix()?;
    gl.translate([x, y, 0.0])?;
    gl.scale([0.85 * height / HEIGHT, height / HEIGHT, 1.0])?;
    gl.translate([(GAP - text.len() as f32 * (4.0 + GAP)) / 2.0, 0.0, 0.0])?;
    gl.call_lists(text.bytes().map(u32::from))?;
    gl.pop_matrix()
}

//! Varyings: checked between the stages, and packed into rows with no gaps.

use super::gather::Gathered;
use super::globals::Globals;
use crate::glsl::unit::{Storage, Variable};
use crate::ir::{Expr, Home};
use crate::limits::{Capacity, VARYING_ROWS};
use crate::log::Result;
use crate::port::{Port, PortSet, StageKind};

/// Gives rows to the varyings that the fragment stage reads, and says which are interpolated at the centroid.
pub(super) fn place(
    mut vertex: Option<&mut Gathered>,
    fragment: Option<&mut Gathered>,
    globals: &Globals,
    capacity: &Capacity,
) -> Result<PortSet> {
    if vertex.is_some() && !globals.is_written(StageKind::Vertex, "gl_Position") {
        return Err("no vertex shader writes `gl_Position`".into());
    }
    if globals.is_written(StageKind::Fragment, "gl_FragColor")
        && globals.is_written(StageKind::Fragment, "gl_FragData")
    {
        return Err("both `gl_FragColor` and `gl_FragData` are written; expected one of them".into());
    }
    let Some(fragment) = fragment else { return Ok(PortSet::default()) };
    let (mut passed, mut coordinates) = (Vec::new(), 0);
    for (number, input) in globals.variables.iter().enumerate() {
        if input.qualifiers.storage != Storage::Varying
            || globals.number(StageKind::Fragment, &input.name) != Some(number)
        {
            continue;
        }
        let read = fragment.find(number);
        if input.is_built_in() {
            let length =
                input.ty.elements().filter(|_| &*input.name == "gl_TexCoord").map_or(0, |(_, length)| length);
            coordinates += read.map_or(0, |read| (read.elements & ((1 << length) - 1)).count_ones() as usize);
        } else if let Some(vertex) = &vertex {
            let output = globals.number(StageKind::Vertex, &input.name);
            compare(output.map(|output| &globals.variables[output]), input, read.is_some())?;
            let written = output.and_then(|output| vertex.find(output)).map(|used| used.value.clone());
            passed.extend(
                written
                    .zip(read)
                    .map(|(written, read)| (input.qualifiers.is_centroid, written, read.value.clone())),
            );
        }
    }
    passed.sort_by_key(|(is_centroid, ..)| *is_centroid);
    let (mut next, mut centroids, limit) =
        (0_usize, PortSet::default(), usize::from(capacity.varying_rows.min(VARYING_ROWS)));
    for (is_centroid, written, read) in passed {
        if is_centroid && centroids == PortSet::default() {
            next = next.next_multiple_of(4);
        }
        if (next + read.ty.components()).div_ceil(4) + coordinates > limit {
            return Err(format!(
                "the varyings and texture coordinates are too many; the limit is {} floats",
                4 * limit
            ));
        }
        for (written, read) in components(written).into_iter().zip(components(read)) {
            let (port, component) = (Port::Varying((next / 4) as u8), [(next % 4) as u8]);
            if let Some(vertex) = &mut vertex {
                vertex.after.push(vertex.module.port(Home::Output(port)).swizzle(&component).set(written));
            }
            fragment.before.push(read.set(fragment.module.port(Home::Input(port)).swizzle(&component)));
            if is_centroid {
                centroids.insert(port);
            }
            next += 1;
        }
    }
    Ok(centroids)
}

fn compare(output: Option<&Variable>, input: &Variable, is_read: bool) -> Result<()> {
    let name = &input.name;
    match output.filter(|output| output.qualifiers.storage == Storage::Varying) {
        Some(output) if output.ty != input.ty => Err(format!(
            "the varying `{name}` is `{}` in the fragment stage; expected `{}`",
            input.ty, output.ty
        )),
        Some(output) if output.qualifiers != input.qualifiers => Err(format!(
            "the varying `{name}` is `centroid` or `invariant` in one stage; expected it in both"
        )),
        output if is_read && !output.is_some_and(|output| output.is_written) => {
            Err(format!("the varying `{name}` is read; expected a vertex shader to write it"))
        }
        _ => Ok(()),
    }
}

/// Each float within a value.
fn components(value: Expr) -> Vec<Expr> {
    match value.ty.elements() {
        Some((_, length)) => {
            (0..length).flat_map(|n| components(value.clone().index(Expr::int(n as i32)))).collect()
        }
        None => vec![value],
    }
}

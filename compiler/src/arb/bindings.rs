//! The names by which a program reaches state, attributes and results.

use super::reader::{Reader, Result};
use crate::limits::{ATTRIBUTES, CLIP_PLANES, LIGHTS, PROGRAM_MATRICES, PROGRAM_PARAMETERS, TEXTURE_UNITS};
use crate::port::Port;
use crate::state::StateVector::{self, *};
use crate::state::{Color, Matrix};

const COLORS: [Color; 4] = [Color::Ambient, Color::Diffuse, Color::Specular, Color::Emission];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Parameter {
    /// The bits of four floats.
    Constant([u32; 4]),
    State(StateVector),
}

/// One, or in an array as many as the binding gives.
pub(super) fn parameters(reader: &mut Reader, is_array: bool) -> Result<Vec<Parameter>> {
    let vectors = if reader.eat("state") {
        state(reader, is_array)?
    } else if reader.eat("program") {
        let kind = [Environment, Local][usize::from(reader.member("env local")?)];
        reader.range(PROGRAM_PARAMETERS, is_array)?.map(|n| kind(n as u16)).collect()
    } else {
        return Ok(vec![Parameter::Constant(constant(reader)?.map(f32::to_bits))]);
    };
    Ok(vectors.into_iter().map(Parameter::State).collect())
}

fn constant(reader: &mut Reader) -> Result<[f32; 4]> {
    if !reader.eat("{") {
        return Ok([reader.number()?; 4]);
    }
    let mut vector = [reader.number()?, 0.0, 0.0, 1.0];
    for component in &mut vector[1..] {
        if reader.eat(",") {
            *component = reader.number()?;
        }
    }
    reader.expect("}").map(|()| vector)
}

fn side(reader: &mut Reader) -> u8 {
    reader.optional_member("front back").unwrap_or(0)
}

fn state(reader: &mut Reader, is_array: bool) -> Result<Vec<StateVector>> {
    let own = if reader.is_vertex() { "texgen clip point" } else { "texenv" };
    reader.expect(".")?;
    let group = reader.peek();
    reader.one_of(&format!("material light lightmodel lightprod fog matrix depth {own}"))?;
    let color = |n: u8| COLORS[usize::from(n)];
    Ok(vec![match group {
        "matrix" => return matrix(reader, is_array),
        "material" => match (side(reader), reader.member("ambient diffuse specular emission shininess")?) {
            (side, 4) => Shininess { side },
            (side, n) => Material { side, color: color(n) },
        },
        "light" => match (
            reader.index(LIGHTS)?,
            reader.member("ambient diffuse specular position attenuation half spot")?,
        ) {
            (light, n @ 0..3) => LightColor { light, color: color(n) },
            (light, 6) => reader.member("direction").map(|_| Spot(light))?,
            (light, n) => [LightPosition, Attenuation, HalfVector][usize::from(n - 3)](light),
        },
        "lightmodel" if reader.optional_member("ambient").is_some() => ModelAmbient,
        "lightmodel" => {
            let side = side(reader);
            reader.member("scenecolor").map(|_| SceneColor { side })?
        }
        "lightprod" => LightProduct {
            light: reader.index(LIGHTS)?,
            side: side(reader),
            color: color(reader.member("ambient diffuse specular")?),
        },
        "texgen" => match (
            reader.optional_index(TEXTURE_UNITS)?,
            reader.member("eye object")?,
            reader.member("s t r q")?,
        ) {
            (unit, 0, coordinate) => EyePlane { unit, coordinate },
            (unit, _, coordinate) => ObjectPlane { unit, coordinate },
        },
        "texenv" => reader
            .optional_index(TEXTURE_UNITS)
            .and_then(|unit| reader.member("color").map(|_| EnvironmentColor(unit)))?,
        "clip" => {
            reader.index(CLIP_PLANES).and_then(|plane| reader.member("plane").map(|_| ClipPlane(plane)))?
        }
        "fog" => [FogColor, Fog][usize::from(reader.member("color params")?)],
        "point" => [PointSize, PointAttenuation][usize::from(reader.member("size attenuation")?)],
        _ => reader.member("range").map(|_| DepthRange)?,
    }])
}

fn matrix(reader: &mut Reader, is_array: bool) -> Result<Vec<StateVector>> {
    let matrix = match reader.member("modelview projection mvp texture program")? {
        0 => reader.optional_index(1).map(|_| Matrix::Modelview)?,
        1 => Matrix::Projection,
        2 => Matrix::ModelviewProjection,
        3 => Matrix::Texture(reader.optional_index(TEXTURE_UNITS)?),
        _ => Matrix::Program(reader.index(PROGRAM_MATRICES)?),
    };
    let change = reader.optional_member("inverse transpose invtrans").map_or(0, |n| n + 1);
    let has_rows =
        if is_array { reader.optional_member("row").is_some() } else { reader.member("row")? == 0 };
    let rows = if has_rows { reader.range(4, is_array)? } else { 0..=3 };
    // A row is a column of the transpose.
    Ok(rows
        .map(|row| Column {
            matrix,
            inverted: change & 1 != 0,
            transposed: change & 2 == 0,
            column: row as u8,
        })
        .collect())
}

/// What follows `vertex` or `fragment`. `Port::Generic(0)` is left as it is.
pub(super) fn attribute(reader: &mut Reader) -> Result<Port> {
    let own = if reader.is_vertex() { " normal attrib" } else { "" };
    Ok(match reader.member(&format!("position color fogcoord texcoord{own}"))? {
        0 => Port::Position,
        1 => [Port::Color, Port::SecondaryColor]
            [usize::from(reader.optional_member("primary secondary").unwrap_or(0))],
        2 => Port::FogCoord,
        3 => Port::TexCoord(reader.optional_index(TEXTURE_UNITS)?),
        4 => Port::Normal,
        _ => Port::Generic(reader.index(ATTRIBUTES)?),
    })
}

/// What follows `result`. Only a program with ARB_draw_buffers has `draw_buffers`.
pub(super) fn result(reader: &mut Reader, draw_buffers: Option<u8>) -> Result<Port> {
    if !reader.is_vertex() {
        return match (reader.member("color depth")?, draw_buffers) {
            (0, Some(count)) => reader.optional_index(count).map(Port::Data),
            (0, None) => Ok(Port::Color),
            _ => Ok(Port::Depth),
        };
    }
    Ok(match reader.member("position color fogcoord pointsize texcoord")? {
        0 => Port::Position,
        1 => {
            let which = 2 * side(reader) + reader.optional_member("primary secondary").unwrap_or(0);
            [Port::Color, Port::SecondaryColor, Port::BackColor, Port::BackSecondaryColor][usize::from(which)]
        }
        2 => Port::FogCoord,
        3 => Port::PointSize,
        _ => Port::TexCoord(reader.optional_index(TEXTURE_UNITS)?),
    })
}

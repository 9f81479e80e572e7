//! The built-in variables, constants and types.

use super::syntax::Storage;
use crate::limits::{ATTRIBUTES, CLIP_PLANES, Capacity, LIGHTS, TEXTURE_UNITS};
use crate::port::{Port, StageKind};
use crate::state::StateVector::{self, *};
use crate::state::{Color, Matrix, StateRow};
use crate::types::Type;

/// A variable that stands for a port. An array stands for that port and the next ones.
pub(crate) struct Interface {
    pub ty: Type,
    pub storage: Storage,
    pub port: Port,
    pub is_input: bool,
}

pub(crate) fn interface(name: &str, stage: StageKind, capacity: &Capacity) -> Option<Interface> {
    use StageKind::{Fragment, Vertex};
    use Storage::{Attribute, Plain, Varying};
    let (ty, storage, port) = match (name.strip_prefix("gl_")?, stage) {
        ("Vertex", Vertex) => (Type::VEC4, Attribute, Port::Position),
        ("Normal", Vertex) => (Type::VEC3, Attribute, Port::Normal),
        ("Color", Vertex) => (Type::VEC4, Attribute, Port::Color),
        ("SecondaryColor", Vertex) => (Type::VEC4, Attribute, Port::SecondaryColor),
        ("FogCoord", Vertex) => (Type::FLOAT, Attribute, Port::FogCoord),
        ("Position", Vertex) | ("FragCoord", Fragment) => (Type::VEC4, Varying, Port::Position),
        ("PointSize", Vertex) => (Type::FLOAT, Varying, Port::PointSize),
        ("ClipVertex", Vertex) => (Type::VEC4, Varying, Port::ClipVertex),
        ("FrontColor", Vertex) | ("Color", Fragment) => (Type::VEC4, Varying, Port::Color),
        ("FrontSecondaryColor", Vertex) | ("SecondaryColor", Fragment) => {
            (Type::VEC4, Varying, Port::SecondaryColor)
        }
        ("BackColor", Vertex) => (Type::VEC4, Varying, Port::BackColor),
        ("BackSecondaryColor", Vertex) => (Type::VEC4, Varying, Port::BackSecondaryColor),
        ("TexCoord", _) => (Type::VEC4.array(0), Varying, Port::TexCoord(0)),
        ("FogFragCoord", _) => (Type::FLOAT, Varying, Port::FogCoord),
        ("FrontFacing", Fragment) => (Type::BOOL, Varying, Port::Facing),
        ("PointCoord", Fragment) => (Type::floats(2), Varying, Port::PointCoord),
        ("FragColor", Fragment) => (Type::VEC4, Plain, Port::Color),
        ("FragData", Fragment) => (Type::VEC4.array(capacity.draw_buffers.into()), Plain, Port::Data(0)),
        ("FragDepth", Fragment) => (Type::FLOAT, Plain, Port::Depth),
        (name, Vertex) => match name.strip_prefix("MultiTexCoord")?.as_bytes() {
            [digit @ b'0'..=b'7'] => (Type::VEC4, Attribute, Port::TexCoord(digit - b'0')),
            _ => return None,
        },
        _ => return None,
    };
    Some(Interface {
        ty,
        storage,
        port,
        is_input: storage == Attribute || (storage, stage) == (Varying, Fragment),
    })
}

pub(super) fn constant(name: &str, capacity: &Capacity) -> Option<i32> {
    Some(match name.strip_prefix("gl_Max")? {
        "Lights" => LIGHTS.into(),
        "ClipPlanes" => CLIP_PLANES.into(),
        "TextureUnits"
        | "TextureCoords"
        | "TextureImageUnits"
        | "VertexTextureImageUnits"
        | "CombinedTextureImageUnits" => TEXTURE_UNITS.into(),
        "VertexAttribs" => ATTRIBUTES.into(),
        "VertexUniformComponents" | "FragmentUniformComponents" => capacity.uniform_components() as i32,
        "VaryingFloats" => 4 * i32::from(capacity.varying_rows),
        "DrawBuffers" => capacity.draw_buffers.into(),
        _ => return None,
    })
}

pub(super) fn structure(name: &str) -> Option<Type> {
    let example = match name.strip_prefix("gl_")? {
        "MaterialParameters" => "gl_FrontMaterial",
        "LightModelProducts" => "gl_FrontLightModelProduct",
        "LightProducts" => "gl_FrontLightProduct",
        _ => name.strip_suffix("Parameters")?,
    };
    uniform(example).map(|(ty, _)| ty.without_array().clone()).filter(|ty| ty.to_string() == name)
}

/// A type, and the state in each of its rows.
type Rows = (Type, Vec<StateRow>);

fn vector(vector: StateVector) -> Rows {
    (Type::VEC4, vec![vector.into()])
}

fn number(vector: StateVector, first: u8) -> Rows {
    (Type::FLOAT, vec![StateRow { vector, first }])
}

fn array(length: u8, element: impl Fn(u8) -> Rows) -> Rows {
    (element(0).0.array(length.into()), (0..length).flat_map(|n| element(n).1).collect())
}

fn record(name: &str, fields: impl IntoIterator<Item = (&'static str, Rows)>) -> Rows {
    let (members, rows): (_, Vec<_>) =
        fields.into_iter().map(|(name, (ty, rows))| ((name.into(), ty), rows)).unzip();
    (Type::structure(name.into(), members), rows.concat())
}

/// Fields that are the components of a vector.
fn numbers(vector: StateVector, names: &'static str) -> impl Iterator<Item = (&'static str, Rows)> {
    names.split(' ').zip(0..).map(move |(name, first)| (name, number(vector, first)))
}

fn colors(of: impl Fn(Color) -> StateVector) -> impl Iterator<Item = (&'static str, Rows)> {
    [("ambient", Color::Ambient), ("diffuse", Color::Diffuse), ("specular", Color::Specular)]
        .into_iter()
        .map(move |(name, color)| (name, vector(of(color))))
}

fn matrix(matrix: Matrix, inverted: bool, transposed: bool) -> Rows {
    (
        Type::matrix(4, 4),
        (0..4).map(|column| Column { matrix, inverted, transposed, column }.into()).collect(),
    )
}

fn light_source(light: u8) -> Rows {
    let rest = [
        ("position", vector(LightPosition(light))),
        ("halfVector", vector(HalfVector(light))),
        ("spotDirection", (Type::VEC3, vec![Spot(light).into()])),
        ("spotExponent", number(Attenuation(light), 3)),
        ("spotCutoff", number(SpotCutoff(light), 0)),
        ("spotCosCutoff", number(Spot(light), 3)),
    ];
    let attenuations =
        numbers(Attenuation(light), "constantAttenuation linearAttenuation quadraticAttenuation");
    record(
        "gl_LightSourceParameters",
        colors(|color| LightColor { light, color }).chain(rest).chain(attenuations),
    )
}

pub(crate) fn uniform(name: &str) -> Option<Rows> {
    let name = name.strip_prefix("gl_")?;
    let side = u8::from(name.starts_with("Back"));
    Some(match name {
        "NormalMatrix" => (Type::matrix(3, 3), (0..3).map(|column| NormalColumn(column).into()).collect()),
        "NormalScale" => number(NormalScale, 0),
        "DepthRange" => record("gl_DepthRangeParameters", numbers(DepthRange, "near far diff")),
        "ClipPlane" => array(CLIP_PLANES, |plane| vector(ClipPlane(plane))),
        "Point" => {
            let attenuations =
                "distanceConstantAttenuation distanceLinearAttenuation distanceQuadraticAttenuation";
            let sizes = numbers(PointSize, "size sizeMin sizeMax fadeThresholdSize");
            record("gl_PointParameters", sizes.chain(numbers(PointAttenuation, attenuations)))
        }
        "FrontMaterial" | "BackMaterial" => {
            let emission = [("emission", vector(Material { side, color: Color::Emission }))].into_iter();
            let fields = emission.chain(colors(|color| Material { side, color }));
            record("gl_MaterialParameters", fields.chain(numbers(Shininess { side }, "shininess")))
        }
        "LightSource" => array(LIGHTS, light_source),
        "LightModel" => record("gl_LightModelParameters", [("ambient", vector(ModelAmbient))]),
        "FrontLightModelProduct" | "BackLightModelProduct" => {
            record("gl_LightModelProducts", [("sceneColor", vector(SceneColor { side }))])
        }
        "FrontLightProduct" | "BackLightProduct" => array(LIGHTS, |light| {
            record("gl_LightProducts", colors(|color| LightProduct { light, side, color }))
        }),
        "TextureEnvColor" => array(TEXTURE_UNITS, |unit| vector(EnvironmentColor(unit))),
        "Fog" => record(
            "gl_FogParameters",
            [("color", vector(FogColor))].into_iter().chain(numbers(Fog, "density start end scale")),
        ),
        _ => return plane(name).or_else(|| matrix_named(name)),
    })
}

fn plane(name: &str) -> Option<Rows> {
    let (space, letter) = name.split_once("Plane")?;
    let coordinate = ["S", "T", "R", "Q"].iter().position(|it| *it == letter)? as u8;
    match space {
        "Eye" => Some(array(TEXTURE_UNITS, |unit| vector(EyePlane { unit, coordinate }))),
        "Object" => Some(array(TEXTURE_UNITS, |unit| vector(ObjectPlane { unit, coordinate }))),
        _ => None,
    }
}

fn matrix_named(name: &str) -> Option<Rows> {
    let (stack, change) = name.split_once("Matrix")?;
    let change = ["", "Inverse", "Transpose", "InverseTranspose"].iter().position(|it| *it == change)?;
    let of = |which| matrix(which, change & 1 != 0, change & 2 != 0);
    Some(match stack {
        "ModelView" => of(Matrix::Modelview),
        "Projection" => of(Matrix::Projection),
        "ModelViewProjection" => of(Matrix::ModelviewProjection),
        "Texture" => array(TEXTURE_UNITS, |unit| of(Matrix::Texture(unit))),
        _ => return None,
    })
}

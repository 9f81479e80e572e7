//! Writes the driver's C entry points.
//!
//! A command's stem is its name without the dimension and the type: `glColor3ubv` has `Color`. All
//! spellings of a stem call the method of that name, on the library's `Context` if the stem is in
//! `DIRECT`, and otherwise on the driver's `GlContext`. The compiler checks each call's types.

use super::registry::{Command, Param, Scalar, Surface, Type};
use super::{NOTICE, joined, lines, rust_name};

/// Stems whose converted arguments are just what the library takes.
const DIRECT: &str = "
    Accum ActiveStencilFace AlphaFunc Begin BeginQuery BindBuffer BindTexture BlendColor BlendEquation
    BlendEquationSeparate BlendFunc StencilOpSeparate FlushMappedBufferRange
    BlendFuncSeparate CallList Clear ClearAccum ClearColor ClearDepth ClearIndex ClearStencil Color
    ColorMask ColorMaterial CopyPixels CopyTexImage CullFace DeleteLists DepthFunc
    DepthMask DepthRange DrawBuffer EdgeFlag End EndList EndQuery EvalMesh1 EvalMesh2 EvalPoint FrontFace
    Frustum GenLists Hint Index IndexMask InitNames IsBuffer IsList IsQuery IsTexture LineStipple
    LineWidth ListBase LoadIdentity LoadMatrix LoadName LoadTransposeMatrix LogicOp MatrixMode MultMatrix
    MultTransposeMatrix NewList Normal Ortho PassThrough PixelStore PixelTransfer PixelZoom PointSize
    PolygonMode PolygonOffset PopAttrib PopMatrix PopName PushAttrib PushMatrix PushName RasterPos
    ReadBuffer Rect Rotate SampleCoverage Scale SecondaryColor ShadeModel StencilFunc StencilMask
    StencilOp TexCoord Translate Vertex WindowPos
    BindFramebuffer BlitFramebuffer GenerateMipmap IsFramebuffer IsRenderbuffer
    AttachShader CompileShader CreateProgram CreateShader DeleteProgram DeleteShader DetachShader IsProgram
    IsShader LinkProgram ProgramEnvParameter ProgramLocalParameter StencilFuncSeparate StencilMaskSeparate UseProgram
    ValidateProgram VertexAttrib VertexAttribNormalized";

/// Display lists do not compile the stems that contain one of these.
const NOT_COMPILED: &str = "
    Get Is Are Delete Client Pointer InterleavedArrays LockArrays UnlockArrays GenLists GenTextures
    GenVertexArrays BindVertexArray GenBuffers GenQueries BindBuffer BufferData BufferSubData MapBuffer UnmapBuffer
    NewList EndList FeedbackBuffer SelectBuffer RenderMode PixelStore ReadPixels Flush Finish
    GenFramebuffers BindFramebuffer CheckFramebuffer FramebufferTexture Renderbuffer GenerateMipmap
    Shader CreateProgram GenPrograms LinkProgram ValidateProgram BindAttribLocation VertexAttribArray";

/// Stems that draw on a drawable or read from one, and so must see its size.
const DRAWING: &str = "
    Accum Begin Bitmap CallList CallLists Clear CopyPixels CopyTexImage CopyTexSubImage DrawArrays
    DrawElements DrawPixels DrawRangeElements EvalMesh1 EvalMesh2 MultiDrawArrays MultiDrawElements
    ReadPixels Rect BlitFramebuffer";

/// Stems that come once for each vertex or primitive, or do no arithmetic, and so do not look for floating-point traps.
const QUICK: &str = "
    ArrayElement Begin Color EdgeFlag End Index MultiTexCoord Normal SecondaryColor TexCoord Vertex
    VertexAttrib VertexAttribNormalized Disable Enable LoadIdentity MatrixMode PopMatrix PushMatrix";

/// Stems that keep their vendor's suffix, as they differ from the command without it.
const SUFFIXED: &str = "BindVertexArrayAPPLE GetProgramivARB IsProgramARB StencilFuncSeparateATI";

/// Stems that keep their dimension, as each has parameters of its own.
const NUMBERED: &str = "Map MapGrid EvalMesh FramebufferTexture";

/// Neighbouring parameters that are passed as one array.
const VECTORS: &[&str] = &[
    "x y z w",
    "nx ny nz",
    "s t r q",
    "red green blue alpha",
    "width height depth",
    "xoffset yoffset zoffset",
    "xorig yorig",
    "xmove ymove",
    "x1 y1",
    "x2 y2",
    "v0 v1 v2 v3",
    "u v",
    "u1 u2",
    "v1 v2",
    "i j",
    "i1 i2",
    "j1 j2",
    "srcX0 srcY0 srcX1 srcY1",
    "dstX0 dstY0 dstX1 dstY1",
];

/// Parameters that C declares as `GLint`, but which must not be negative.
const UNSIGNED: &str = "level border first";

pub fn exports(surface: &Surface) -> String {
    let rows = lines(surface.commands.values(), |spelling| {
        let command = &surface.commands[&spelling.canonical];
        let declared = |param: &Param| format!("{}: {}", rust_name(&param.name), param_type(command, param));
        let result = match command.result {
            None => String::new(),
            Some(Type::Value(scalar)) => format!(" -> {}", scalar.rust()),
            Some(Type::In(_)) => " -> *const u8".to_owned(),
            Some(Type::Out(_)) => " -> *mut u8".to_owned(),
        };
        format!(
            "    {}({}){result} = {};",
            spelling.name,
            joined(&command.params, ", ", declared),
            with_first_step(stem(command), body(command))
        )
    });
    format!(
        "//! The `gl*` entry points, in the order of their names.\n// {NOTICE}\n\n\
         use crate::frame::{{before_drawing, before_flushing, before_viewport}};\n\
         use crate::gl::{{In, Out, arg, compiled, entry_points, immediate, quick}};\n\nentry_points! {{\n{rows}}}\n"
    )
}

pub fn stand_ins(surface: &Surface) -> String {
    let row = |(number, (name, result)): (usize, (&String, &&str))| match *result {
        "usize" => format!("{number} {name}"),
        other => format!("{number} {name} => {other}"),
    };
    let numbered: Vec<_> = surface.lacked.iter().enumerate().map(row).collect();
    let rows = lines(numbered.chunks(3), |row| format!("    {}", row.join("; ") + ";"));
    format!(
        "//! The commands that relicgl lacks, in the order of their names.\n\
         // {NOTICE}\n\ncrate::gl::stand_ins! {{\n{rows}}}\n"
    )
}

fn has_word(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|listed| listed == word)
}

/// Puts ahead of a command's body what keeps it in step with the window system.
fn with_first_step(stem: &str, body: String) -> String {
    let step = match stem {
        "Flush" | "Finish" => "before_flushing",
        "Viewport" => "before_viewport",
        _ if has_word(DRAWING, stem) => "before_drawing",
        _ => return body,
    };
    format!("{{ {step}(); {body} }}")
}

fn body(command: &Command) -> String {
    let stem = stem(command);
    let is_direct = has_word(DIRECT, stem);
    let receiver = if is_direct { "cx.gl" } else { "cx" };
    let call = format!("{receiver}.{}({})", rust_name(stem), arguments(command).join(", "));
    // A closure that borrowed its arguments would put them on the stack.
    let runner = if has_word(QUICK, stem) { "quick(move " } else { "compiled(" };
    match (NOT_COMPILED.split_whitespace().any(|part| stem.contains(part)), is_direct) {
        (true, _) => format!("immediate(|cx| {call})"),
        (false, true) => format!("{runner}|cx| Ok({call}))"),
        (false, false) => format!("{runner}|cx| {call})"),
    }
}

fn stem(command: &Command) -> &str {
    let mut name = &command.name["gl".len()..];
    if !has_word(SUFFIXED, name) {
        name = ["EXT", "ARB", "ATI", "APPLE"].iter().find_map(|it| name.strip_suffix(it)).unwrap_or(name);
    }
    if let Some(last) = command.params.last() {
        let (Type::Value(scalar) | Type::In(scalar) | Type::Out(scalar)) = last.ty;
        if last.ty != Type::Value(scalar) {
            name = name.strip_suffix('v').unwrap_or(name);
        }
        name = name.strip_suffix(type_suffix(scalar)).unwrap_or(name);
    }
    match name.trim_end_matches(['1', '2', '3', '4', 'D']) {
        "GetBoolean" | "GetInteger" | "GetFloat" | "GetDouble" => "Get",
        "VertexAttrib4N" => "VertexAttribNormalized",
        "GetAttachedObjects" => "GetAttachedShaders",
        bare if bare.starts_with("UniformMatrix") => "UniformMatrix",
        "Uniform" if command.params.iter().any(|param| param.name == "count") => "UniformArray",
        bare if has_word(NUMBERED, bare) => name,
        bare => bare,
    }
}

fn type_suffix(scalar: Scalar) -> &'static str {
    match scalar {
        Scalar::I8 => "b",
        Scalar::U8 => "ub",
        Scalar::I16 => "s",
        Scalar::U16 => "us",
        Scalar::I32 => "i",
        Scalar::U32 => "ui",
        Scalar::F32 => "f",
        Scalar::F64 => "d",
        _ => "",
    }
}

/// Whether a lone number is still a vector, as in `glTexCoord1f`.
fn has_dimension(command: &Command) -> bool {
    command.name.contains(|letter: char| letter.is_ascii_digit())
}

fn param_type(command: &Command, param: &Param) -> String {
    let (wrapper, element) = match param.ty {
        Type::Value(scalar) => return scalar.rust().to_owned(),
        Type::In(scalar) => ("In", scalar.rust()),
        Type::Out(scalar) => ("Out", scalar.rust()),
    };
    // The name of such a command says what its elements are.
    let sides = Vec::from_iter(command.name.chars().filter(char::is_ascii_digit));
    match param.len {
        _ if stem(command) == "UniformArray" => format!("In<[{element}; {}]>", sides[0]),
        _ if stem(command) == "UniformMatrix" => {
            format!("In<[[f32; {}]; {}]>", sides[sides.len() - 1], sides[0])
        }
        Some(len) if len > 1 || has_dimension(command) => format!("{wrapper}<[{element}; {len}]>"),
        _ => format!("{wrapper}<{element}>"),
    }
}

fn arguments(command: &Command) -> Vec<String> {
    let mut rest = command.params.as_slice();
    let mut arguments = Vec::new();
    while let Some(first) = rest.first() {
        let vector = vector_length(rest);
        let (taken, argument) = if vector > 1 || (vector == 1 && has_dimension(command)) {
            (vector, format!("[{}]", joined(&rest[..vector], ", ", converted)))
        } else if first.name == "format" && rest.last().is_some_and(|last| last.name == "pixels") {
            (rest.len(), format!("({})", joined(rest, ", ", |param| rust_name(&param.name))))
        } else {
            (1, converted(first))
        };
        arguments.push(argument);
        rest = &rest[taken..];
    }
    // OpenGL 1.1's pointer commands are EXT_vertex_array's with a count of 0.
    if command.name.ends_with("Pointer") {
        arguments.insert(arguments.len() - 1, "0".to_owned());
    }
    arguments
}

/// How many of the first `params` make up a vector.
fn vector_length(params: &[Param]) -> usize {
    let fits = |(name, param): &(&str, &Param)| param.name == *name && matches!(param.ty, Type::Value(_));
    VECTORS.iter().map(|names| names.split(' ').zip(params).take_while(fits).count()).max().unwrap_or(0)
}

fn converted(param: &Param) -> String {
    use Scalar::{Bitfield, Boolean, Count, Enum, I32, Offset};
    let name = rust_name(&param.name);
    match (param.ty, param.len) {
        (Type::Value(Enum | Bitfield | Boolean | Count | Offset), _) => format!("arg({name})?"),
        (Type::Value(I32), _) if has_word(UNSIGNED, &name) => format!("arg({name})?"),
        (Type::In(Boolean), Some(_)) => format!("arg({name}.read()?)?"),
        (Type::In(_), Some(16)) => format!("&{name}.read()?"),
        (Type::In(_), Some(_)) => format!("{name}.read()?"),
        _ => name,
    }
}

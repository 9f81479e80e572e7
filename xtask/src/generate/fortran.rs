//! Writes libfGL's routines and its header, GL/fgl.h.
//!
//! The header must read the same in fixed and free form. So statements start in column 7, end by
//! column 72 and are never continued, and comments start with `!`.

use anyhow::{Result, ensure};

use super::registry::{Command, Param, Scalar, Surface, Type};
use super::{NOTICE, joined, lines, rust_name};

const LAST_COLUMN: usize = 72;

/// Holds the whole extension string. IRIX's 256 would cut it short.
const STRING_RESULT: &str = "CHARACTER*2048";

pub fn routines(surface: &Surface) -> String {
    // Routines with strings have their own calling convention: see fortran/src/strings.rs and shaders.rs.
    let forwarded = surface.commands.values().filter(|command| {
        command.result != Some(Type::In(Scalar::U8)) && !command.params.iter().any(is_text)
    });
    let rows = lines(forwarded, |Command { name, params, result, .. }| {
        let params = joined(params, ", ", |param| match param.ty {
            Type::Value(scalar) => format!("{}: &{}", rust_name(&param.name), scalar.rust()),
            _ => format!("{}: Address", rust_name(&param.name)),
        });
        let result = match result {
            None => String::new(),
            Some(Type::Value(scalar)) => format!(" -> {}", scalar.rust()),
            Some(_) => " -> usize".to_owned(),
        };
        format!("    f{}_ => {name}({params}){result};", name.to_lowercase())
    });
    format!(
        "//! A Fortran routine for each GL command.\n// {NOTICE}\n\n\
         use crate::forward::{{Address, routines}};\n\nroutines! {{\n{rows}}}\n"
    )
}

/// Whether it is `CHARACTER` in Fortran.
fn is_text(param: &Param) -> bool {
    matches!(param.ty, Type::In(Scalar::Char) | Type::Out(Scalar::Char)) || is_lines(param)
}

fn is_lines(param: &Param) -> bool {
    param.name == "string" && param.ty == Type::In(Scalar::Address)
}

/// `c_header` is the text of relicgl.h, whose flags the header repeats.
pub fn header(surface: &Surface, c_header: &str) -> Result<String> {
    let tokens = surface.tokens.iter().map(|(name, value)| (name.as_str(), *value));
    // One name is too long for a line. It has a shorter spelling, without the suffix.
    let tokens = tokens.filter(|(name, _)| *name != "GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE_EXT");
    let constants = lines(tokens.chain(context_flags(c_header)), |(name, value)| {
        format!("      INTEGER*4 {name}\n      PARAMETER ({name}={})", value.cast_signed())
    });
    let interfaces = lines(surface.commands.values(), interface);
    let context_routines = include_str!("context_routines.f");
    let header = format!(
        "! GL/fgl.h: OpenGL for gfortran, in fixed or free form. Link with -lfGL.\n! {NOTICE}\n\n\
         {constants}      INTEGER*8 RELICGL_NO_CONTEXT\n      PARAMETER (RELICGL_NO_CONTEXT=0)\n\n      \
         INTERFACE\n{interfaces}\n{context_routines}      END INTERFACE\n"
    );
    for line in header.lines() {
        ensure!(line.len() <= LAST_COLUMN, "this line of fgl.h is too long for fixed form: {line}");
    }
    Ok(header)
}

/// The names and values in lines such as `#define RELICGL_DEPTH 0x04u`.
fn context_flags(c_header: &str) -> impl Iterator<Item = (&str, u32)> {
    c_header.lines().filter_map(|line| {
        let mut words = line.strip_prefix("#define ")?.split_whitespace();
        let name = words.next().filter(|name| name.starts_with("RELICGL_"))?;
        let digits = words.next()?.strip_prefix("0x")?.trim_end_matches('u');
        Some((name, u32::from_str_radix(digits, 16).ok()?))
    })
}

/// Dummy arguments are single letters, as their true names would not fit on a line.
fn interface(command: &Command) -> String {
    let name = format!("f{}", command.name);
    let kind = if command.result.is_some() { "FUNCTION" } else { "SUBROUTINE" };
    let dummies = || ('a'..).zip(&command.params);

    let mut text =
        format!("      {kind} {name}({})\n", joined(dummies(), ",", |(dummy, _)| dummy.to_string()));
    text += &lines(dummies(), |(dummy, param)| match param.ty {
        _ if is_text(param) => {
            format!("      CHARACTER*(*) {dummy}{}", if is_lines(param) { "(*)" } else { "" })
        }
        Type::Value(scalar) => format!("      {} {dummy}", fortran_type(scalar)),
        Type::In(scalar) | Type::Out(scalar) => format!("      {} {dummy}(*)", fortran_type(scalar)),
    });
    let unchecked = joined(
        dummies().filter(|(_, param)| takes_any_type(param.ty) && !is_text(param)),
        ",",
        |(dummy, _)| dummy.to_string(),
    );
    if !unchecked.is_empty() {
        text += &format!("!GCC$ ATTRIBUTES NO_ARG_CHECK :: {unchecked}\n");
    }
    text += &lines(command.result, |result| match result {
        Type::Value(scalar) => format!("      {} {name}", fortran_type(scalar)),
        Type::In(_) => format!("      {STRING_RESULT} {name}"),
        Type::Out(_) => format!("      {} {name}", fortran_type(Scalar::Address)),
    });
    format!("{text}      END {kind}")
}

/// Old programs pass arrays of any type and rank, a scalar for an array of one, and plain literals
/// for narrow integers and booleans. gfortran rejects all of these unless it is told not to check.
fn takes_any_type(ty: Type) -> bool {
    use Scalar::{Boolean, I8, I16, U8, U16};
    matches!(ty, Type::In(_) | Type::Out(_) | Type::Value(Boolean | I8 | U8 | I16 | U16))
}

fn fortran_type(scalar: Scalar) -> &'static str {
    match scalar {
        Scalar::Boolean => "LOGICAL*1",
        Scalar::Void | Scalar::Char | Scalar::I8 | Scalar::U8 => "INTEGER*1",
        Scalar::I16 | Scalar::U16 => "INTEGER*2",
        Scalar::Enum | Scalar::Bitfield | Scalar::I32 | Scalar::Count | Scalar::U32 => "INTEGER*4",
        Scalar::Offset | Scalar::Address => "INTEGER*8",
        Scalar::F32 => "REAL*4",
        Scalar::F64 => "REAL*8",
    }
}

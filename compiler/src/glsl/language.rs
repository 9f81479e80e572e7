//! A shader's version and extensions, and the words that they reserve.

use crate::types::{Dimensions, SamplerKind, Scalar, Type};

pub(super) const EXTENSIONS: [&str; 3] =
    ["GL_ARB_draw_buffers", "GL_ARB_shader_texture_lod", "GL_ARB_texture_rectangle"];

const KEYWORDS: &str = "attribute const uniform varying break continue do for while if else in out inout true false \
    discard return struct";
const RESERVED: &str = "asm class union enum typedef template this packed goto switch default inline noinline \
    volatile public static extern external interface long short double half fixed unsigned input output hvec2 hvec3 \
    hvec4 dvec2 dvec3 dvec4 fvec2 fvec3 fvec4 sampler3DRect sizeof cast namespace using";

#[derive(Clone, Copy)]
pub(super) struct Language {
    /// 110 or 120.
    pub version: u32,
    pub has_rectangles: bool,
    pub has_texture_lod: bool,
    pub is_all_invariant: bool,
}

/// What a word is.
#[derive(Clone, PartialEq)]
pub(super) enum Word {
    Name,
    Keyword,
    Reserved,
    Type(Type),
}

impl Language {
    pub const DEFAULT: Self =
        Self { version: 110, has_rectangles: true, has_texture_lod: false, is_all_invariant: false };

    pub fn is_120(self) -> bool {
        self.version >= 120
    }

    /// Fails unless the version is 1.20.
    pub fn require_120(self, what: &str) -> Result<(), String> {
        if self.is_120() { Ok(()) } else { Err(format!("{what} in GLSL 1.10; expected `#version 120`")) }
    }

    pub fn classify(self, word: &str) -> Word {
        match word {
            "centroid" | "invariant" if self.is_120() => Word::Keyword,
            "lowp" | "mediump" | "highp" | "precision" if self.is_120() => Word::Reserved,
            _ if KEYWORDS.split(' ').any(|it| it == word) => Word::Keyword,
            _ if RESERVED.split(' ').any(|it| it == word) => Word::Reserved,
            _ => match self.type_named(word) {
                Some(Type::Sampler(kind))
                    if kind.dimensions == Dimensions::Rectangle && !self.has_rectangles =>
                {
                    Word::Reserved
                }
                Some(ty) => Word::Type(ty),
                None => Word::Name,
            },
        }
    }

    fn type_named(self, word: &str) -> Option<Type> {
        Some(match *word.as_bytes() {
            [b'v', b'e', b'c', rows @ b'2'..=b'4'] => Type::floats(rows - b'0'),
            [b'i', b'v', b'e', b'c', rows @ b'2'..=b'4'] => Type::vector(Scalar::Int, rows - b'0'),
            [b'b', b'v', b'e', b'c', rows @ b'2'..=b'4'] => Type::vector(Scalar::Bool, rows - b'0'),
            [b'm', b'a', b't', side @ b'2'..=b'4'] => Type::matrix(side - b'0', side - b'0'),
            [b'm', b'a', b't', columns @ b'2'..=b'4', b'x', rows @ b'2'..=b'4'] if self.is_120() => {
                Type::matrix(columns - b'0', rows - b'0')
            }
            _ => match word {
                "void" => Type::Void,
                "bool" => Type::BOOL,
                "int" => Type::INT,
                "float" => Type::FLOAT,
                _ => Type::Sampler(sampler_named(word.strip_prefix("sampler")?)?),
            },
        })
    }
}

pub(super) fn dimensions_named(name: &str) -> Option<Dimensions> {
    use Dimensions::*;
    let all = [("1D", One), ("2D", Two), ("3D", Three), ("Cube", Cube), ("2DRect", Rectangle)];
    all.into_iter().find(|(own, _)| *own == name).map(|(_, dimensions)| dimensions)
}

/// Whether there is such a type of sampler.
pub(super) fn exists(kind: &SamplerKind) -> bool {
    !kind.is_shadow || !matches!(kind.dimensions, Dimensions::Three | Dimensions::Cube)
}

fn sampler_named(name: &str) -> Option<SamplerKind> {
    let shadow = name.strip_suffix("Shadow");
    Some(SamplerKind { dimensions: dimensions_named(shadow.unwrap_or(name))?, is_shadow: shadow.is_some() })
        .filter(exists)
}

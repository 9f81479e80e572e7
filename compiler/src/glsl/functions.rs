//! The built-in functions.

use super::language::{Language, dimensions_named, exists};
use crate::ir::{Detail, Expr, Node};
use crate::operation::Op;
use crate::port::StageKind;
use crate::types::{Dimensions, SamplerKind, Scalar, Type};

/// One overload.
pub(super) struct BuiltIn {
    pub parameters: Vec<Type>,
    result: Type,
    action: Action,
}

#[derive(Clone, Copy)]
enum Action {
    Apply(Op),
    /// It gives 0, as in Mesa and from GLSL 4.40 on.
    Noise,
    Sample {
        kind: SamplerKind,
        projects: bool,
        detail: Detail,
    },
}

/// The forms of a function, each as its parameters and then its result. For each size, `g` and `n` are floats and
/// integers, and `v`, `i` and `b` only their vectors; `f`, `I` and `B` are scalars, and `3` is `vec3`.
/// The forms for integers with no vector of booleans are GLSL 1.30's, which programs use without asking.
fn forms(name: &str, stage: StageKind) -> &'static [(Op, &'static str)] {
    use Op::*;
    match name {
        "radians" => &[(Radians, "gg")],
        "degrees" => &[(Degrees, "gg")],
        "sin" => &[(Sin, "gg")],
        "cos" => &[(Cos, "gg")],
        "tan" => &[(Tan, "gg")],
        "asin" => &[(Asin, "gg")],
        "acos" => &[(Acos, "gg")],
        "atan" => &[(Atan, "gg"), (Atan2, "ggg")],
        "pow" => &[(Pow, "ggg")],
        "exp" => &[(Exp, "gg")],
        "log" => &[(Log, "gg")],
        "exp2" => &[(Exp2, "gg")],
        "log2" => &[(Log2, "gg")],
        "sqrt" => &[(Sqrt, "gg")],
        "inversesqrt" => &[(InverseSqrt, "gg")],
        "abs" => &[(Abs, "gg nn")],
        "sign" => &[(Sign, "gg nn")],
        "floor" => &[(Floor, "gg")],
        "ceil" => &[(Ceil, "gg")],
        "fract" => &[(Fract, "gg")],
        "mod" => &[(Mod, "ggg vfv")],
        "min" => &[(Min, "ggg vfv nnn iIi")],
        "max" => &[(Max, "ggg vfv nnn iIi")],
        "clamp" => &[(Clamp, "gggg vffv nnnn iIIi")],
        "mix" => &[(Mix, "gggg vvfv")],
        "step" => &[(Step, "ggg fvv")],
        "smoothstep" => &[(SmoothStep, "gggg ffvv")],
        "length" => &[(Length, "gf")],
        "distance" => &[(Distance, "ggf")],
        "dot" => &[(Dot, "ggf")],
        "cross" => &[(Cross, "333")],
        "normalize" => &[(Normalize, "gg")],
        "faceforward" => &[(FaceForward, "gggg")],
        "reflect" => &[(Reflect, "ggg")],
        "refract" => &[(Refract, "ggfg")],
        "lessThan" => &[(Less, "vvb iib")],
        "lessThanEqual" => &[(LessEqual, "vvb iib")],
        "greaterThan" => &[(Greater, "vvb iib")],
        "greaterThanEqual" => &[(GreaterEqual, "vvb iib")],
        "equal" => &[(Equal, "vvb iib bbb")],
        "notEqual" => &[(NotEqual, "vvb iib bbb")],
        "any" => &[(Any, "bB")],
        "all" => &[(All, "bB")],
        "not" => &[(Not, "bb")],
        "dFdx" if stage == StageKind::Fragment => &[(Dx, "gg")],
        "dFdy" if stage == StageKind::Fragment => &[(Dy, "gg")],
        "fwidth" if stage == StageKind::Fragment => &[(Width, "gg")],
        _ => &[],
    }
}

fn sized(op: Op, form: &str, size: u8) -> Option<BuiltIn> {
    let ty = |letter| match letter {
        'g' => Some(Type::floats(size)),
        'f' => Some(Type::FLOAT),
        'n' => Some(Type::vector(Scalar::Int, size)),
        'I' => Some(Type::INT),
        'B' => Some(Type::BOOL),
        '3' => (size == 3).then_some(Type::VEC3),
        _ => (size > 1).then(|| {
            Type::vector([Scalar::Bool, Scalar::Int, Scalar::Float]["biv".find(letter).unwrap_or(0)], size)
        }),
    };
    let mut parameters = form.chars().map(ty).collect::<Option<Vec<_>>>()?;
    Some(BuiltIn { result: parameters.pop()?, parameters, action: Action::Apply(op) })
}

pub(super) fn overloads(name: &str, stage: StageKind, language: Language) -> Vec<BuiltIn> {
    let of_matrices = |op, signature: fn(u8, u8) -> (Vec<Type>, Type)| {
        let sizes = (2..=4).flat_map(|columns| (2..=4).map(move |rows| signature(columns, rows)));
        sizes.map(|(parameters, result)| BuiltIn { parameters, result, action: Action::Apply(op) }).collect()
    };
    match name {
        "matrixCompMult" => {
            of_matrices(Op::Multiply, |c, r| (vec![Type::matrix(c, r); 2], Type::matrix(c, r)))
        }
        "outerProduct" if language.is_120() => {
            of_matrices(Op::OuterProduct, |c, r| (vec![Type::floats(r), Type::floats(c)], Type::matrix(c, r)))
        }
        "transpose" if language.is_120() => {
            of_matrices(Op::Transpose, |c, r| (vec![Type::matrix(c, r)], Type::matrix(r, c)))
        }
        "noise1" | "noise2" | "noise3" | "noise4" => {
            let result = Type::floats(name.as_bytes()[5] - b'0');
            (1..=4)
                .map(|size| BuiltIn {
                    parameters: vec![Type::floats(size)],
                    result: result.clone(),
                    action: Action::Noise,
                })
                .collect()
        }
        _ => lookups(name, stage, language).unwrap_or_else(|| {
            let forms = forms(name, stage)
                .iter()
                .flat_map(|&(op, forms)| forms.split(' ').map(move |form| (op, form)));
            forms.flat_map(|(op, form)| (1..=4).filter_map(move |size| sized(op, form, size))).collect()
        }),
    }
}

fn axes(kind: SamplerKind) -> u8 {
    match kind.dimensions {
        Dimensions::One => 1,
        Dimensions::Two | Dimensions::Rectangle => 2,
        Dimensions::Three | Dimensions::Cube => 3,
    }
}

/// The overloads of a texture function, whose name says what it does.
fn lookups(name: &str, stage: StageKind, language: Language) -> Option<Vec<BuiltIn>> {
    let (is_shadow, is_vertex) = (name.starts_with("shadow"), stage == StageKind::Vertex);
    let rest = name.strip_prefix(if is_shadow { "shadow" } else { "texture" })?;
    let (rest, detail) = match (rest.strip_suffix("Lod"), rest.strip_suffix("GradARB")) {
        (Some(rest), _) if is_vertex || language.has_texture_lod => (rest, Detail::Level),
        (_, Some(rest)) if language.has_texture_lod => (rest, Detail::Gradients),
        _ => (rest, Detail::Bias),
    };
    let (rest, projects) = rest.strip_suffix("Proj").map_or((rest, false), |rest| (rest, true));
    let kind = Some(SamplerKind { dimensions: dimensions_named(rest)?, is_shadow }).filter(exists)?;
    let (axes, is_flat) = (axes(kind), kind.dimensions == Dimensions::Rectangle);
    let sizes = match (projects, is_shadow) {
        (true, _) if kind.dimensions == Dimensions::Cube => return None,
        (true, false) if axes < 3 => vec![axes + 1, 4],
        (true, _) => vec![4],
        (false, _) => vec![if is_shadow { 3 } else { axes }],
    };
    let tails = match detail {
        Detail::Level if is_flat => return None,
        Detail::Level => vec![vec![Type::FLOAT]],
        Detail::Gradients => vec![vec![Type::floats(axes); 2]],
        Detail::Bias if is_vertex || is_flat => vec![vec![]],
        Detail::Bias => vec![vec![], vec![Type::FLOAT]],
    };
    // A vertex has no derivatives, so it reads the base level.
    let action = Action::Sample {
        kind,
        projects,
        detail: if is_vertex && detail == Detail::Bias { Detail::Level } else { detail },
    };
    let overload = |size: u8, tail: &Vec<Type>| BuiltIn {
        parameters: [&[Type::Sampler(kind), Type::floats(size)], &tail[..]].concat(),
        result: Type::VEC4,
        action,
    };
    Some(sizes.iter().flat_map(|&size| tails.iter().map(move |tail| overload(size, tail))).collect())
}

impl BuiltIn {
    /// `hold` gives a way to use a value twice: the first use, and the later ones.
    pub fn call(&self, mut arguments: Vec<Expr>, hold: impl FnOnce(Expr) -> (Expr, Expr)) -> Expr {
        let result = self.result.clone();
        let (kind, projects, detail) = match self.action {
            Action::Apply(op) => return Expr::apply(op, result, arguments),
            Action::Noise => {
                let zero = Expr::construct(result.clone(), [Expr::float(0.0)]);
                // It is no constant expression.
                return Expr {
                    operands: vec![arguments.remove(0), zero],
                    is_pure: false,
                    ..Expr::leaf(result, Node::Sequence)
                };
            }
            Action::Sample { kind, projects, detail } => (kind, projects, detail),
        };
        let rest = arguments.split_off(2);
        let mut at = arguments.remove(1);
        if projects {
            let (last, kept) = (at.ty.components() as u8 - 1, if kind.is_shadow { 3 } else { axes(kind) });
            let (first, again) = hold(at);
            at = Expr::apply(
                Op::Divide,
                Type::floats(kept),
                [first.swizzle(&[0, 1, 2][..kept.into()]), again.swizzle(&[last])],
            );
        }
        arguments.push(padded(at));
        match detail {
            Detail::Gradients => arguments.extend(rest.into_iter().map(padded)),
            _ => arguments.push(rest.into_iter().next().unwrap_or(Expr::float(0.0))),
        }
        Expr::new(result, Node::Sample(detail), arguments)
    }
}

fn padded(vector: Expr) -> Expr {
    let zeros = vec![Expr::float(0.0); 3 - vector.ty.components()];
    if zeros.is_empty() {
        vector
    } else {
        Expr::construct(Type::VEC3, Vec::from_iter([vector].into_iter().chain(zeros)))
    }
}

//! The form that both languages are lowered to: typed trees, with numbers in place of names.
//!
//! An expression whose operands are all constant is folded as it is made. So WGSL's compilers meet none, and
//! cannot refuse one for overflowing or dividing by zero.

use std::sync::Arc;

use crate::operation::{Op, Operand, construct};
use crate::port::Port;
use crate::types::{Scalar, Type};

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub ty: Type,
    pub node: Node,
    pub operands: Vec<Expr>,
    /// Whether it changes nothing.
    pub is_pure: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Node {
    Constant(Arc<[f64]>),
    Local(usize),
    Global(usize),
    Field(usize),
    /// An index out of range is held to it.
    Index,
    /// As many of these components as the type has.
    Swizzle([u8; 4]),
    Construct,
    Apply(Op),
    /// `?:`
    Choose,
    /// `,`
    Sequence,
    /// Stores the second operand in the first, or what `op` makes of both.
    Assign {
        op: Option<Op>,
        gives_old: bool,
    },
    Call(usize),
    /// Takes a sampler, three coordinates, and what the level of detail is worked out from.
    Sample(Detail),
    /// From object to clip coordinates, just as fixed-function GL does it.
    Transform,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Detail {
    Bias,
    Level,
    /// Two vectors of three.
    Gradients,
}

impl Node {
    /// The value, if the operands alone decide it.
    pub fn evaluate(&self, ty: &Type, operands: &[Operand]) -> Option<Vec<f64>> {
        let part = |first: usize| operands[0].1[first..][..ty.components()].to_vec();
        Some(match self {
            Self::Field(field) => part(operands[0].0.fields()[*field].first_component),
            Self::Index => part(held_index(operands[0].0, operands[1].1[0]) * ty.components()),
            Self::Swizzle(picks) => {
                picks[..ty.components()].iter().map(|&n| operands[0].1[usize::from(n)]).collect()
            }
            Self::Construct => construct(ty, operands),
            Self::Apply(op) => op.apply(ty, operands),
            Self::Choose => operands[if operands[0].1[0] == 0.0 { 2 } else { 1 }].1.to_vec(),
            Self::Sequence => operands[1].1.to_vec(),
            _ => return None,
        })
    }
}

/// The element that `index` picks. One below 0 gives the last, as it is taken to have no sign.
pub(crate) fn held_index(whole: &Type, index: f64) -> usize {
    (index as i32 as u32).min(whole.elements().map_or(0, |(_, length)| length.saturating_sub(1))) as usize
}

impl Expr {
    pub fn new(ty: Type, node: Node, operands: Vec<Self>) -> Self {
        let constants: Option<Vec<Operand>> =
            operands.iter().map(|it| Some((&it.ty, it.values()?))).collect();
        if let Some(values) = constants.and_then(|constants| node.evaluate(&ty, &constants)) {
            return Self::constant(ty, values);
        }
        let is_pure =
            !matches!(node, Node::Assign { .. } | Node::Call(_)) && operands.iter().all(|it| it.is_pure);
        Self { ty, node, operands, is_pure }
    }

    pub fn leaf(ty: Type, node: Node) -> Self {
        Self { ty, node, operands: Vec::new(), is_pure: true }
    }

    pub fn constant(ty: Type, values: impl Into<Arc<[f64]>>) -> Self {
        Self::leaf(ty, Node::Constant(values.into()))
    }

    pub fn floats<const N: usize>(values: [f64; N]) -> Self {
        Self::constant(Type::floats(N as u8), values.map(|it| Scalar::Float.convert(it)))
    }

    pub fn float(value: f64) -> Self {
        Self::floats([value])
    }

    pub fn int(value: i32) -> Self {
        Self::constant(Type::INT, [value.into()])
    }

    pub fn bool(value: bool) -> Self {
        Self::constant(Type::BOOL, [value.into()])
    }

    pub fn apply(op: Op, ty: Type, operands: impl Into<Vec<Self>>) -> Self {
        Self::new(ty, Node::Apply(op), operands.into())
    }

    pub fn construct(ty: Type, operands: impl Into<Vec<Self>>) -> Self {
        Self::new(ty, Node::Construct, operands.into())
    }

    pub fn values(&self) -> Option<&[f64]> {
        if let Node::Constant(values) = &self.node { Some(values) } else { None }
    }

    pub fn converted(self, scalar: Scalar) -> Self {
        if self.ty.scalar() == Some(scalar) {
            self
        } else {
            Self::construct(self.ty.with_scalar(scalar), [self])
        }
    }

    /// Components of a vector.
    pub fn swizzle(mut self, picks: &[u8]) -> Self {
        let ty = Type::vector(self.ty.scalar().unwrap_or(Scalar::Float), picks.len() as u8);
        let mut all = [0; 4];
        all[..picks.len()].copy_from_slice(picks);
        match self.node {
            // A repeated component stays visible, as it forbids assignment.
            Node::Swizzle(inner) if !repeats(&inner[..self.ty.components()]) => Self::new(
                ty,
                Node::Swizzle(all.map(|n| inner[usize::from(n)])),
                vec![self.operands.remove(0)],
            ),
            _ => Self::new(ty, Node::Swizzle(all), vec![self]),
        }
    }

    /// An element of an array, a matrix or a vector.
    pub fn index(self, index: Self) -> Self {
        let element = self.ty.elements().map_or(Type::Void, |(element, _)| element);
        match index.values() {
            Some(&[n]) if self.ty.shape().is_some_and(|it| it.is_vector()) => self.swizzle(&[n as u8]),
            _ => Self::new(element, Node::Index, vec![self, index]),
        }
    }

    pub fn assign(self, value: Self) -> Self {
        Self::new(self.ty.clone(), Node::Assign { op: None, gives_old: false }, vec![self, value])
    }

    /// The statement that stores `value` here.
    pub fn set(self, value: Self) -> Statement {
        Statement::Evaluate(self.assign(value))
    }
}

pub(crate) fn repeats(picks: &[u8]) -> bool {
    (1..picks.len()).any(|n| picks[..n].contains(&picks[n]))
}

pub(crate) type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Evaluate(Expr),
    /// The block of the first condition that holds, or else the last.
    If(Vec<(Expr, Block)>, Block),
    Loop(Box<Loop>),
    Break,
    Continue,
    Return(Option<Expr>),
    Discard,
}

#[derive(Clone, Debug)]
pub(crate) struct Loop {
    pub condition: Expr,
    pub tests_first: bool,
    pub body: Block,
    pub step: Option<Expr>,
}

/// Visits the outermost expressions in `block`, each with how deep it lies.
pub(crate) fn each_expression(block: &mut Block, depth: u32, visit: &mut impl FnMut(&mut Expr, u32)) {
    for statement in block {
        match statement {
            Statement::Evaluate(value) | Statement::Return(Some(value)) => visit(value, depth),
            Statement::If(arms, otherwise) => {
                for (condition, body) in arms {
                    visit(condition, depth);
                    each_expression(body, depth + 1, visit);
                }
                each_expression(otherwise, depth + 1, visit);
            }
            Statement::Loop(repeated) => {
                visit(&mut repeated.condition, depth);
                each_expression(&mut repeated.body, depth + 1, visit);
                repeated.step.iter_mut().for_each(|step| visit(step, depth));
            }
            _ => {}
        }
    }
}

/// Which way a parameter is copied.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    In,
    Out,
    InOut,
}

#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub result: Type,
    /// For the first of `locals`.
    pub parameters: Vec<Direction>,
    pub locals: Vec<Type>,
    pub body: Block,
}

impl Function {
    /// One that takes and gives nothing.
    pub fn procedure(locals: Vec<Type>, body: Block) -> Self {
        Self { result: Type::Void, parameters: Vec::new(), locals, body }
    }
}

/// Where a global variable is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Home {
    /// It is zero when the stage starts.
    Private,
    /// From this row of the block. A sampler's value is its own row.
    Uniform(usize),
    Input(Port),
    Output(Port),
}

/// All of a stage.
#[derive(Debug, Default)]
pub(crate) struct Module {
    pub globals: Vec<(Type, Home)>,
    /// None calls itself, even through others. The stage is the last.
    pub functions: Vec<Function>,
    /// How deep running it recurses.
    pub height: u32,
}

impl Module {
    pub fn add_global(&mut self, ty: Type, home: Home) -> Expr {
        self.globals.push((ty.clone(), home));
        Expr::leaf(ty, Node::Global(self.globals.len() - 1))
    }

    /// The variable of an input or an output.
    pub fn port(&mut self, home: Home) -> Expr {
        match self.globals.iter().rposition(|(_, known)| *known == home) {
            Some(global) => Expr::leaf(Type::VEC4, Node::Global(global)),
            None => self.add_global(Type::VEC4, home),
        }
    }
}

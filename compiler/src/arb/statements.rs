//! A program's options, declarations and instructions.

use super::bindings::Parameter;
use super::instructions::{compare, compute, each, operands, saturated};
use super::operands::{Operands, Symbol};
use super::reader::{Reader, Result};
use crate::assembled::Counts;
use crate::ir::{Block, Detail, Expr, Node, Statement};
use crate::limits::{ADDRESS_REGISTERS, Capacity, INSTRUCTIONS, TEMPORARIES};
use crate::operation::Op;
use crate::port::Port;
use crate::program::Program;
use crate::state::StateVector;
use crate::types::{Dimensions, Type};

struct Assembler<'a> {
    names: Operands<'a>,
    body: Block,
    counts: Counts,
    /// The temporaries that have been written since the last texture indirection.
    fresh: Vec<Node>,
}

pub(super) fn program(reader: Reader, capacity: &Capacity) -> Result<(Program, Counts)> {
    let counts = Counts { texture_indirections: usize::from(!reader.is_vertex()), ..Counts::default() };
    let mut assembler =
        Assembler { names: Operands::new(reader), body: Block::new(), counts, fresh: Vec::new() };
    let fog = assembler.options(capacity)?;
    while assembler.names.reader.peek() != "END" {
        assembler.statement()?;
        assembler.names.reader.expect(";")?;
    }
    let Assembler { names: Operands { reader, mut registers, options, .. }, mut body, mut counts, .. } =
        assembler;
    if options.is_position_invariant {
        let position = Expr::new(Type::VEC4, Node::Transform, vec![registers.attribute(Port::Position)]);
        body.push(registers.result(Port::Position).set(position));
    }
    if let Some(mode) = fog {
        let mut state =
            |vector| registers.parameter(Parameter::State(vector)).or_else(|message| reader.fail(message));
        let (settings, fog_color) = (state(StateVector::Fog)?, state(StateVector::FogColor)?);
        let clearness =
            clearness(mode, &settings, each(Op::Abs, [registers.attribute(Port::FogCoord).swizzle(&[0])]));
        let color =
            registers.result(options.draw_buffers.map_or(Port::Color, |_| Port::Data(0))).swizzle(&[0, 1, 2]);
        body.push(
            color
                .clone()
                .set(each(Op::Mix, [fog_color.swizzle(&[0, 1, 2]), saturated(color), saturated(clearness)])),
        );
    }
    let program =
        registers.finish(reader.stage, body, &mut counts).or_else(|message| reader.fail(message))?;
    Ok((program, counts))
}

fn clearness(mode: &str, settings: &Expr, distance: Expr) -> Expr {
    let setting = |n| settings.clone().swizzle(&[n]);
    let depth = each(Op::Multiply, [setting(0), distance.clone()]);
    match mode {
        "ARB_fog_linear" => each(Op::Multiply, [each(Op::Subtract, [setting(2), distance]), setting(3)]),
        "ARB_fog_exp" => each(Op::Exp, [each(Op::Negate, [depth])]),
        _ => each(Op::Exp, [each(Op::Negate, [each(Op::Multiply, [depth.clone(), depth])])]),
    }
}

impl<'a> Assembler<'a> {
    /// Gives the option for fog.
    fn options(&mut self, capacity: &Capacity) -> Result<Option<&'a str>> {
        let (Operands { reader, options, .. }, mut fog, mut hint) = (&mut self.names, None, None);
        while reader.eat("OPTION") {
            let agrees = |known: &mut Option<&'a str>, value| *known.get_or_insert(value) == value;
            match (reader.peek(), reader.is_vertex()) {
                ("ARB_position_invariant", true) => options.is_position_invariant = true,
                ("ARB_fragment_program_shadow", false) => options.has_shadows = true,
                ("ARB_draw_buffers" | "ATI_draw_buffers", false) => {
                    options.draw_buffers = Some(capacity.draw_buffers)
                }
                (name @ ("ARB_fog_linear" | "ARB_fog_exp" | "ARB_fog_exp2"), false)
                    if agrees(&mut fog, name) => {}
                (name @ ("ARB_precision_hint_fastest" | "ARB_precision_hint_nicest"), false)
                    if agrees(&mut hint, name) => {}
                _ => return reader.expected("a supported option that agrees with the earlier ones"),
            }
            reader.take();
            reader.expect(";")?;
        }
        Ok(fog)
    }

    fn statement(&mut self) -> Result<()> {
        let (start, names) = (self.names.reader, &mut self.names);
        match names.reader.take() {
            "ATTRIB" => names.declare(|names| names.reader.expect("=").and_then(|()| names.attribute())),
            "OUTPUT" => names.declare(|names| names.reader.expect("=").and_then(|()| names.result())),
            "ALIAS" => names.declare(|names| names.reader.expect("=").and_then(|()| names.declared())),
            "PARAM" => names.declare(Operands::parameter),
            "TEMP" => {
                declare_all(names, &mut self.counts.temporaries, TEMPORARIES, Type::VEC4, Symbol::Temporary)
            }
            "ADDRESS" if start.is_vertex() => declare_all(
                names,
                &mut self.counts.address_registers,
                ADDRESS_REGISTERS,
                Type::INT,
                Symbol::Address,
            ),
            word => {
                let plain = word.strip_suffix("_SAT").filter(|&name| !start.is_vertex() && name != "KIL");
                let Some(forms) = operands(plain.unwrap_or(word), start.stage) else {
                    return start.expected("an instruction, a declaration or `END`");
                };
                self.counts.instructions += 1;
                if self.counts.instructions > INSTRUCTIONS {
                    return start
                        .fail(format!("there are too many instructions; the limit is {INSTRUCTIONS}"));
                }
                self.instruction(plain.unwrap_or(word), forms, plain.is_some())
            }
        }
    }

    fn instruction(&mut self, name: &str, forms: &str, saturates: bool) -> Result<()> {
        let names = &mut self.names;
        if name == "KIL" {
            let value = names.source(false)?;
            self.count_lookup(&value);
            let is_killed = Expr::apply(Op::Any, Type::BOOL, [compare(Op::Less, value, Expr::float(0.0))]);
            self.body.push(Statement::If(vec![(is_killed, vec![Statement::Discard])], Block::new()));
            return Ok(());
        }
        let (register, mask) =
            if name == "ARL" { (names.address()?, Vec::new()) } else { names.destination()? };
        let operand = |form| {
            names.reader.expect(",").and_then(|()| match form {
                'x' => names.extended_swizzle(),
                't' => names.texture(),
                _ => names.source(form == 's'),
            })
        };
        let operands = forms.chars().map(operand).collect::<Result<Vec<_>>>()?;
        let mut value = if forms == "vt" {
            self.count_lookup(&operands[0]);
            lookup(name, &operands[0], operands[1].clone())
        } else {
            compute(name, &operands)
        };
        if saturates {
            value = saturated(value);
        }
        if !self.fresh.contains(&register.node) {
            self.fresh.push(register.node.clone());
        }
        self.body.push(match mask.len() {
            0 => register.set(value),
            4 => register.set(Expr::construct(Type::VEC4, [value])),
            _ => register.swizzle(&mask).set(Expr::construct(Type::VEC4, [value]).swizzle(&mask)),
        });
        Ok(())
    }

    fn count_lookup(&mut self, mut source: &Expr) {
        self.counts.texture_instructions += 1;
        while let Some(inner) = source.operands.first() {
            source = inner;
        }
        if self.fresh.contains(&source.node) {
            self.counts.texture_indirections += 1;
            self.fresh.clear();
        }
    }
}

fn declare_all(
    names: &mut Operands,
    count: &mut usize,
    limit: usize,
    ty: Type,
    symbol: fn(Expr) -> Symbol,
) -> Result<()> {
    loop {
        *count += 1;
        if *count > limit {
            return names.reader.fail(format!("there are too many such registers; the limit is {limit}"));
        }
        names.declare(|names| Ok(symbol(names.registers.local(ty.clone()))))?;
        if !names.reader.eat(",") {
            return Ok(());
        }
    }
}

fn lookup(name: &str, coordinates: &Expr, sampler: Expr) -> Expr {
    let (mut at, last) = (coordinates.clone().swizzle(&[0, 1, 2]), coordinates.clone().swizzle(&[3]));
    // A cube map takes a direction, which a negative q would turn round.
    if name == "TXP" && !matches!(sampler.ty, Type::Sampler(kind) if kind.dimensions == Dimensions::Cube) {
        at = each(Op::Divide, [at, last.clone()]);
    }
    Expr::new(
        Type::VEC4,
        Node::Sample(Detail::Bias),
        vec![sampler, at, if name == "TXB" { last } else { Expr::float(0.0) }],
    )
}

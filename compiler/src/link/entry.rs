//! The function that is the stage: it fills variables from ports, calls `main`, and fills ports from variables.

use super::gather::{Gathered, Used};
use crate::glsl::unit::{Initial, Storage};
use crate::glsl::variables::{Interface, interface};
use crate::ir::{Expr, Function, Home, Module};
use crate::limits::Capacity;
use crate::port::Port;
use crate::types::Type;

pub(super) fn finish(
    Gathered { stage, mut module, used, mut before, calls, mut after, .. }: Gathered,
    capacity: &Capacity,
) -> Module {
    for Used { variable, value, elements } in used {
        if let (Initial::Constant(initial), Storage::Plain) = (&variable.initial, variable.qualifiers.storage)
        {
            before.push(value.clone().set(initial.clone()));
        }
        let Some(Interface { port, is_input, .. }) = interface(&variable.name, stage, capacity) else {
            continue;
        };
        let parts = match variable.ty {
            Type::Array(_, length) => (0..length as u8)
                .filter(|n| elements >> n & 1 == 1)
                .map(|n| {
                    (
                        if port == Port::Data(0) { Port::Data(n) } else { Port::TexCoord(n) },
                        value.clone().index(Expr::int(n.into())),
                    )
                })
                .collect(),
            _ => vec![(port, value)],
        };
        for (port, part) in parts {
            if is_input {
                before.push(part.clone().set(Expr::construct(part.ty, [module.port(Home::Input(port))])));
            } else if variable.is_written {
                if part.ty == Type::VEC4 {
                    before.push(part.clone().set(Expr::floats([0.0, 0.0, 0.0, 1.0])));
                }
                after.push(module.port(Home::Output(port)).set(Expr::construct(Type::VEC4, [part])));
            }
        }
    }
    module.functions.push(Function::procedure(Vec::new(), [before, calls, after].concat()));
    module
}

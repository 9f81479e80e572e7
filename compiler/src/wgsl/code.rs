//! The lines of a function.

use std::fmt::{Display, Write};
use std::sync::Arc;

use crate::types::Type;

/// WGSL allows 127 braces within one another.
pub(super) const MAX_DEPTH: usize = 120;

/// An expression that has no side effect.
#[derive(Clone)]
pub(super) struct Value {
    pub text: String,
    pub ty: Type,
    pub constant: Option<Arc<[f64]>>,
}

impl Value {
    pub fn new(text: String, ty: &Type) -> Self {
        Self { text, ty: ty.clone(), constant: None }
    }
}

#[derive(Default)]
pub(super) struct Code {
    text: String,
    temporaries: usize,
    depth: usize,
    deepest: usize,
}

impl Code {
    pub fn line(&mut self, line: impl Display) {
        writeln!(self.text, "{line}").ok();
    }

    pub fn open(&mut self, head: impl Display) {
        self.line(format_args!("{head} {{"));
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
    }

    pub fn close(&mut self) {
        self.line("}");
        self.depth -= 1;
    }

    /// Declares a temporary by `let` or `var`, and gives its name.
    fn declare(&mut self, keyword: &str, value: impl Display) -> String {
        self.temporaries += 1;
        let name = format!("t{}", self.temporaries);
        self.line(format_args!("{keyword} {name} = {value};"));
        name
    }

    pub fn fixed(&mut self, value: impl Display) -> String {
        self.declare("let", value)
    }

    pub fn variable(&mut self, value: impl Display) -> String {
        self.declare("var", value)
    }

    /// A name for the value as it is now. A constant goes into a variable, where naga does not see it.
    pub fn hold(&mut self, value: Value) -> Value {
        let text = if value.constant.is_some() { self.variable(value.text) } else { self.fixed(value.text) };
        Value::new(text, &value.ty)
    }

    /// The value in a form that is cheap to repeat.
    pub fn share(&mut self, value: Value) -> Value {
        let is_name = value.text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if is_name || value.constant.is_some() { value } else { self.hold(value) }
    }

    /// The text, unless it nests too deeply.
    pub fn finish(self) -> Option<String> {
        (self.deepest <= MAX_DEPTH).then_some(self.text)
    }
}

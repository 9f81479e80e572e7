//! The info log. Compiling stops at the first error.

use std::fmt::{Display, Write};

/// Warnings after these are left out.
const WARNINGS: usize = 20;

/// An error is its message.
pub(crate) type Result<T> = std::result::Result<T, String>;

/// A line of a shader, as `#line` has numbered it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub string: u32,
    pub line: u32,
}

impl Place {
    pub fn error(self, message: impl Display) -> String {
        format!("{}:{}: error: {message}", self.string, self.line)
    }

    pub fn fail<T>(self, message: impl Display) -> Result<T> {
        Err(self.error(message))
    }

    /// Gives this place to an error that has none.
    pub fn blame<T>(self, result: Result<T>) -> Result<T> {
        result.map_err(|message| self.error(message))
    }
}

#[derive(Default)]
pub(crate) struct Log {
    text: String,
    warnings: usize,
}

impl Log {
    pub fn warn(&mut self, Place { string, line }: Place, message: impl Display) {
        self.warnings += 1;
        if self.warnings <= WARNINGS {
            writeln!(self.text, "{string}:{line}: warning: {message}").ok();
        }
    }

    pub fn finish<T>(mut self, result: Result<T>) -> Outcome<T> {
        let result = result.map_err(|error| self.text.extend([&error, "\n"])).ok();
        Outcome { result, log: self.text }
    }
}

/// What compiling or linking gives.
#[derive(Debug)]
pub struct Outcome<T> {
    /// None after an error.
    pub result: Option<T>,
    /// The warnings, and then the error, a line to each.
    pub log: String,
}

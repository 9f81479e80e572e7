//! An assembly program's tokens, one at a time.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::assembled::AssemblyError;
use crate::limits::{SOURCE_BYTES, TOKEN_BYTES};
use crate::port::StageKind;

pub(super) type Result<T> = std::result::Result<T, AssemblyError>;

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub stage: StageKind,
    text: &'a [u8],
    /// Where the next token starts.
    at: usize,
}

fn is_in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_$".contains(byte)
}

fn number_length(text: &[u8]) -> usize {
    let digits = |from: usize| from + text[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let exponent = |at: usize| match text[at..] {
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(at + 2),
        [b'e' | b'E', b'0'..=b'9', ..] => digits(at + 1),
        _ => at,
    };
    let whole = digits(0);
    match text[whole..] {
        // A range, or a component.
        [b'.', b'.', ..] => whole,
        [b'.', next, ..] if next.is_ascii_alphabetic() && exponent(whole + 1) == whole + 1 => whole,
        [b'.', ..] => exponent(digits(whole + 1)),
        _ => exponent(whole),
    }
}

impl<'a> Reader<'a> {
    pub fn new(stage: StageKind, text: &'a [u8]) -> Result<Self> {
        let (mut reader, header) =
            (Self { stage, text, at: 0 }, ["!!ARBvp1.0", "!!ARBfp1.0"][stage as usize]);
        if text.len() > SOURCE_BYTES {
            return reader.fail(format!("the program has {} bytes; the limit is {SOURCE_BYTES}", text.len()));
        }
        if !text.starts_with(header.as_bytes()) {
            return reader.fail(format!("expected `{header}` at the very start"));
        }
        reader.skip(header.len());
        Ok(reader)
    }

    pub fn is_vertex(&self) -> bool {
        self.stage == StageKind::Vertex
    }

    fn skip(&mut self, length: usize) {
        self.at += length;
        loop {
            self.at += match &self.text[self.at..] {
                rest @ [b'#', ..] => rest.iter().take_while(|byte| !b"\r\n".contains(byte)).count(),
                [byte, ..] if byte.is_ascii_whitespace() => 1,
                _ => return,
            };
        }
    }

    /// The next token. It is empty at the end, and at a byte that is not ASCII.
    pub fn peek(&self) -> &'a str {
        let rest = &self.text[self.at..self.text.len().min(self.at + TOKEN_BYTES)];
        let length = match rest {
            [b'1'..=b'3', b'D', ..] | [b'.', b'.', ..] => 2,
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number_length(rest),
            _ => rest.iter().take_while(|byte| is_in_word(byte)).count().max(1).min(rest.len()),
        };
        str::from_utf8(&rest[..length]).unwrap_or_default()
    }

    pub fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.skip(token.len());
        token
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        if is_next {
            self.take();
        }
        is_next
    }

    pub fn fail<T>(&self, message: impl Display) -> Result<T> {
        let line = 1 + self.text[..self.at].iter().filter(|&&byte| byte == b'\n').count();
        Err(AssemblyError { position: self.at, message: format!("line {line}: error: {message}") })
    }

    pub fn expected<T>(&self, what: impl Display) -> Result<T> {
        match (self.peek(), self.text.get(self.at)) {
            (_, None) => self.fail(format!("expected {what}, found the end of the program")),
            ("" | "\0", Some(byte)) => self.fail(format!("expected {what}, found `{}`", byte.escape_ascii())),
            (token, _) => self.fail(format!("expected {what}, found `{token}`")),
        }
    }

    /// Takes the next token if it has a `meaning`.
    pub fn accept<T>(&mut self, meaning: Option<T>, expected: impl Display) -> Result<T> {
        let Some(meaning) = meaning else { return self.expected(expected) };
        self.take();
        Ok(meaning)
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { self.expected(format_args!("`{token}`")) }
    }

    /// One of the words in `choices`, by its place among them.
    pub fn one_of(&mut self, choices: &str) -> Result<u8> {
        let found = choices.split(' ').position(|choice| self.eat(choice));
        found.map_or_else(
            || self.expected(format_args!("one of {}", choices.replace(' ', ", "))),
            |n| Ok(n as u8),
        )
    }

    /// The same after a full stop.
    pub fn member(&mut self, choices: &str) -> Result<u8> {
        self.expect(".").and_then(|()| self.one_of(choices))
    }

    pub fn optional_member(&mut self, choices: &str) -> Option<u8> {
        let mut ahead = *self;
        let found = ahead.eat(".").then(|| choices.split(' ').position(|choice| ahead.eat(choice)))??;
        *self = ahead;
        Some(found as u8)
    }

    pub fn integer(&mut self, range: RangeInclusive<usize>) -> Result<usize> {
        let value = self.peek().parse().ok().filter(|value| range.contains(value));
        self.accept(value, format_args!("an integer from {} to {}", range.start(), range.end()))
    }

    /// An index in brackets, below `count`.
    pub fn index(&mut self, count: u8) -> Result<u8> {
        self.range(count.into(), false).map(|range| *range.start() as u8)
    }

    pub fn optional_index(&mut self, count: u8) -> Result<u8> {
        if self.peek() == "[" { self.index(count) } else { Ok(0) }
    }

    /// An index in brackets or, if there `may_be_many`, the first and the last.
    pub fn range(&mut self, count: usize, may_be_many: bool) -> Result<RangeInclusive<usize>> {
        self.expect("[")?;
        let first = self.integer(0..=count - 1)?;
        let last = if may_be_many && self.eat("..") { self.integer(first..=count - 1)? } else { first };
        self.expect("]").map(|()| first..=last)
    }

    /// Takes an optional sign, and says whether it is a minus.
    pub fn is_negated(&mut self) -> bool {
        !self.eat("+") && self.eat("-")
    }

    pub fn is_at_number(&self) -> bool {
        matches!(self.peek().as_bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
    }

    pub fn number(&mut self) -> Result<f32> {
        let sign = if self.is_negated() { -1.0 } else { 1.0 };
        let value = self.peek().parse::<f32>().ok().filter(|_| self.is_at_number());
        self.accept(value, "a number").map(|value| sign * value)
    }

    pub fn is_at_word(&self) -> bool {
        self.peek().as_bytes().first().is_some_and(is_in_word) && !self.is_at_number()
    }
}

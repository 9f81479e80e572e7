//! Bytes to the preprocessor's tokens.

use std::collections::HashSet;

use crate::limits::{SOURCE_BYTES, TOKEN_BYTES};
use crate::log::{Log, Place, Result};
use crate::types::Name;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
const OPERATORS: [&str; 22] = [
    "<<=", ">>=", "++", "--", "<=", ">=", "==", "!=", "&&", "||", "^^", "+=", "-=", "*=", "/=", "%=", "&=",
    "|=", "^=", "<<", ">>", "##",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Word,
    Number,
    /// An operator, or any other character.
    Sign,
    LineEnd,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub text: Name,
    pub kind: Kind,
    pub place: Place,
    pub follows_space: bool,
    /// It named a macro within that macro, and is never expanded.
    pub is_spent: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        *self.text == *text
    }

    pub fn number(value: u32, place: Place) -> Self {
        Self {
            text: value.to_string().into(),
            kind: Kind::Number,
            place,
            follows_space: true,
            is_spent: false,
        }
    }
}

/// For an error: what stands where something else was expected.
pub(super) fn found(token: Option<&Token>, end: &str) -> String {
    token.map_or_else(|| format!("found the end of the {end}"), |token| format!("found `{}`", token.text))
}

/// A decimal, octal or hexadecimal literal.
pub(super) fn integer(text: &str) -> Option<u64> {
    match text.as_bytes() {
        [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => {
            u64::from_str_radix(&text[2..], 16).ok()
        }
        [b'0', ..] => u64::from_str_radix(text, 8).ok(),
        _ => text.parse().ok(),
    }
}

/// The kind and the length of the token that `text` starts with.
pub(super) fn measure(text: &[u8]) -> (Kind, usize) {
    let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    let end =
        |goes_on: &dyn Fn(usize) -> bool| (1..text.len()).find(|&at| !goes_on(at)).unwrap_or(text.len());
    match text {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let is_decimal = !matches!(text, [b'0', b'x' | b'X', ..]);
            let is_signed = |at: usize| is_decimal && matches!(text[at - 1..=at], [b'e' | b'E', b'+' | b'-']);
            (Kind::Number, end(&|at| is_in_word(text[at]) || text[at] == b'.' || is_signed(at)))
        }
        [first, ..] if is_in_word(*first) => (Kind::Word, end(&|at| is_in_word(text[at]))),
        _ => {
            (Kind::Sign, OPERATORS.iter().find(|it| text.starts_with(it.as_bytes())).map_or(1, |it| it.len()))
        }
    }
}

/// The text with one kind of line end and no continued lines, and where those were.
fn join_lines(mut source: &[u8]) -> (Vec<u8>, Vec<usize>) {
    let (mut text, mut joins) = (Vec::with_capacity(source.len()), Vec::new());
    loop {
        source = match source {
            [] => return (text, joins),
            [b'\\', b'\r', b'\n', rest @ ..] | [b'\\', b'\r' | b'\n', rest @ ..] => {
                joins.push(text.len());
                rest
            }
            [b'\r', b'\n', rest @ ..] | [b'\r', rest @ ..] => {
                text.push(b'\n');
                rest
            }
            [byte, rest @ ..] => {
                text.push(*byte);
                rest
            }
        }
    }
}

pub(super) fn tokens(source: &[u8], log: &mut Log) -> Result<Vec<Token>> {
    let mut place = Place { string: 0, line: 1 };
    if source.len() > SOURCE_BYTES {
        return place.fail(format!("the shader has {} bytes; the limit is {SOURCE_BYTES}", source.len()));
    }
    if source.contains(&b'\r') {
        log.warn(place, "lines end in a carriage return");
    }
    let (text, joins) = join_lines(source);
    let (mut tokens, mut names, mut joins) =
        (Vec::new(), HashSet::<Name>::new(), joins.into_iter().peekable());
    let (mut at, mut follows_space) = (0, true);
    while at < text.len() {
        while joins.next_if(|&join| join <= at).is_some() {
            place.line += 1;
        }
        let rest = &text[at..];
        if let Some(length) = blank(rest, place, log)? {
            place.line += rest[..length].iter().filter(|&&byte| byte == b'\n').count() as u32;
            (at, follows_space) = (at + length, true);
            continue;
        }
        let (kind, length) = if rest[0] == b'\n' { (Kind::LineEnd, 1) } else { measure(rest) };
        if length > TOKEN_BYTES {
            return place.fail(format!("a name or a number has {length} bytes; the limit is {TOKEN_BYTES}"));
        }
        let escaped = (!rest[0].is_ascii_graphic()).then(|| rest[0].escape_ascii().to_string());
        let spelling = escaped.as_deref().or(str::from_utf8(&rest[..length]).ok()).unwrap_or_default();
        let text = names.get(spelling).cloned().unwrap_or_else(|| {
            let name = Name::from(spelling);
            names.insert(name.clone());
            name
        });
        tokens.push(Token { text, kind, place, follows_space, is_spent: false });
        place.line += u32::from(kind == Kind::LineEnd);
        (at, follows_space) = (at + length, kind == Kind::LineEnd);
    }
    Ok(tokens)
}

/// The length of what counts as a space, if `rest` starts with such.
fn blank(rest: &[u8], place: Place, log: &mut Log) -> Result<Option<usize>> {
    let (length, oddity) = match rest {
        [b' ' | b'\t' | 0x0b | 0x0c, ..] => return Ok(Some(1)),
        [0, ..] => (rest.iter().take_while(|&&byte| byte == 0).count(), "a NUL is ignored"),
        _ if rest.starts_with(BYTE_ORDER_MARK) => (BYTE_ORDER_MARK.len(), "a byte order mark is ignored"),
        [b'/', b'/', ..] => {
            (rest.iter().take_while(|&&byte| byte != b'\n').count(), "a comment is not ASCII")
        }
        [b'/', b'*', inside @ ..] => match inside.windows(2).position(|pair| pair == b"*/") {
            Some(length) => (length + 4, "a comment is not ASCII"),
            None => return place.fail("a comment has no end; expected `*/`"),
        },
        _ => return Ok(None),
    };
    if rest[0] == 0 || !rest[..length].is_ascii() {
        log.warn(place, oddity);
    }
    Ok(Some(length))
}

//! The parser's place among the tokens.

use std::collections::HashMap;
use std::fmt::Display;

use super::language::{Language, Word};
use super::lexer::{Kind, Token, found};
use crate::limits::NESTING;
use crate::log::{Log, Place, Result};
use crate::types::Name;

pub(super) struct Cursor<'a> {
    tokens: Vec<Token>,
    at: usize,
    depth: usize,
    words: HashMap<Name, Word>,
    pub language: Language,
    pub log: &'a mut Log,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: Vec<Token>, language: Language, log: &'a mut Log) -> Self {
        let mut words = HashMap::new();
        for token in tokens.iter().filter(|token| token.kind == Kind::Word) {
            words.entry(token.text.clone()).or_insert_with(|| language.classify(&token.text));
        }
        Self { tokens, at: 0, depth: 0, words, language, log }
    }

    /// The tokens that are left.
    pub fn rest(&self) -> &[Token] {
        &self.tokens[self.at..]
    }

    /// The text of the token so many ahead, or none at the end.
    pub fn peek(&self, ahead: usize) -> &str {
        self.rest().get(ahead).map_or("", |token| &token.text)
    }

    pub fn word(&self, ahead: usize) -> Option<&Word> {
        self.words.get(self.peek(ahead))
    }

    pub fn place(&self) -> Place {
        self.rest().first().or(self.tokens.last()).map_or(Place::default(), |token| token.place)
    }

    /// Takes a token that is known to be there.
    pub fn take(&mut self) -> Name {
        self.at += 1;
        self.tokens[self.at - 1].text.clone()
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.peek(0) == text;
        self.at += usize::from(is_next);
        is_next
    }

    pub fn expected<T>(&self, what: impl Display) -> Result<T> {
        let reserved = if self.word(0) == Some(&Word::Reserved) { ", which is reserved" } else { "" };
        self.place().fail(format!("expected {what}, {}{reserved}", found(self.rest().first(), "shader")))
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { self.expected(format_args!("`{text}`")) }
    }

    pub fn optional_name(&mut self) -> Option<Name> {
        (self.word(0) == Some(&Word::Name)).then(|| self.take())
    }

    pub fn name(&mut self) -> Result<Name> {
        self.optional_name().map_or_else(|| self.expected("a name"), Ok)
    }

    /// Parses what may hold itself.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == NESTING {
            return self
                .place()
                .fail(format!("statements and expressions nest too deeply; the limit is {NESTING}"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// One or more, with commas between.
    pub fn list<T>(&mut self, mut parse: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut all = vec![parse(self)?];
        while self.eat(",") {
            all.push(parse(self)?);
        }
        Ok(all)
    }

    /// What follows a `(`, to its `)`: nothing, `void`, or a list.
    pub fn rest_of_brackets<T>(&mut self, parse: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.peek(1) == ")" {
            self.eat("void");
        }
        let all = if self.peek(0) == ")" { Vec::new() } else { self.list(parse)? };
        self.expect(")").map(|()| all)
    }
}

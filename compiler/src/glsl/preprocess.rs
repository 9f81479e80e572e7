//! Directives.

use super::condition::evaluate;
use super::language::{EXTENSIONS, Language};
use super::lexer::{Kind, Token, found};
use super::macros::Macros;
use crate::limits::NESTING;
use crate::log::{Log, Place, Result};

/// An open `#if`.
struct Conditional {
    place: Place,
    is_on: bool,
    /// No later branch can be on.
    is_decided: bool,
    has_else: bool,
}

struct Preprocessor<'a> {
    log: &'a mut Log,
    language: Language,
    macros: Macros,
    conditionals: Vec<Conditional>,
    /// Text that is not expanded yet, as a macro's arguments may go on.
    waiting: Vec<Token>,
    done: Vec<Token>,
    /// The source string's number, and what is added to lines.
    renumbering: Place,
    has_begun: bool,
}

pub(super) fn run(mut tokens: Vec<Token>, log: &mut Log) -> Result<(Vec<Token>, Language)> {
    let (macros, conditionals, waiting, done, renumbering, has_begun) = Default::default();
    let mut state = Preprocessor {
        log,
        language: Language::DEFAULT,
        macros,
        conditionals,
        waiting,
        done,
        renumbering,
        has_begun,
    };
    state.macros.predefine("__VERSION__", Language::DEFAULT.version);
    EXTENSIONS.iter().for_each(|name| state.macros.predefine(name, 1));
    for line in tokens.split_mut(|token| token.kind == Kind::LineEnd).filter(|line| !line.is_empty()) {
        let Place { string, line: shift } = state.renumbering;
        line.iter_mut()
            .for_each(|token| token.place = Place { string, line: token.place.line.wrapping_add(shift) });
        match &*line {
            [hash] if hash.is("#") => {}
            [hash, name, rest @ ..] if hash.is("#") => state.directive(name, rest)?,
            text if state.is_on() => state.waiting.extend_from_slice(text),
            _ => {}
        }
        state.has_begun = true;
    }
    if let Some(open) = state.conditionals.last() {
        return open.place.fail("a conditional has no end; expected `#endif`");
    }
    state.flush()?;
    Ok((state.done, state.language))
}

impl Preprocessor<'_> {
    fn is_on(&self) -> bool {
        self.conditionals.last().is_none_or(|open| open.is_on)
    }

    fn flush(&mut self) -> Result<()> {
        self.done.extend(self.macros.expand(std::mem::take(&mut self.waiting), false)?);
        Ok(())
    }

    fn directive(&mut self, name: &Token, rest: &[Token]) -> Result<()> {
        let (place, words) = (name.place, Vec::from_iter(rest.iter().map(|token| &*token.text)));
        match &*name.text {
            "if" | "ifdef" | "ifndef" => {
                if self.conditionals.len() == NESTING {
                    return place.fail(format!("conditionals nest too deeply; the limit is {NESTING}"));
                }
                let is_on = self.is_on() && self.holds(name, rest)?;
                self.conditionals.push(Conditional {
                    place,
                    is_on,
                    is_decided: is_on || !self.is_on(),
                    has_else: false,
                });
            }
            "elif" | "else" | "endif" => {
                let Some(open) = self.conditionals.pop().filter(|open| !open.has_else || name.is("endif"))
                else {
                    return place.fail(format!("`#{}` is out of place; expected `#if` before it", name.text));
                };
                if !name.is("elif") && !rest.is_empty() {
                    self.log.warn(place, format_args!("what follows `#{}` is ignored", name.text));
                }
                if !name.is("endif") {
                    let (has_else, is_on) =
                        (name.is("else"), !open.is_decided && (name.is("else") || self.holds(name, rest)?));
                    self.conditionals.push(Conditional {
                        is_on,
                        is_decided: open.is_decided || is_on,
                        has_else,
                        ..open
                    });
                }
            }
            _ if !self.is_on() => {}
            "define" | "undef" => {
                self.flush()?;
                place.blame(self.define(name, rest))?;
            }
            "line" => self.renumber(place, rest)?,
            "version" => place.blame(self.set_version(&words))?,
            "extension" => place.blame(self.set_extension(place, &words))?,
            "pragma" => self.language.is_all_invariant |= words == ["STDGL", "invariant", "(", "all", ")"],
            "error" => return place.fail(format!("#error {}", words.join(" "))),
            other => {
                return place
                    .fail(format!("`#{other}` is no directive; expected one such as `#define` or `#if`"));
            }
        }
        Ok(())
    }

    fn holds(&mut self, name: &Token, rest: &[Token]) -> Result<bool> {
        if name.is("ifdef") || name.is("ifndef") {
            return Ok(self.macros.is_defined(&name.place.blame(macro_name(rest))?.text) == name.is("ifdef"));
        }
        let mut tokens = &self.macros.expand(rest.to_vec(), true)?[..];
        match (name.place.blame(evaluate(&mut tokens))?, tokens.first()) {
            (value, None) => Ok(value != 0),
            (_, more) => name.place.fail(format!("expected an operator, {}", found(more, "line"))),
        }
    }

    fn define(&mut self, directive: &Token, rest: &[Token]) -> Result<()> {
        let name = &macro_name(rest)?.text;
        if name.starts_with("GL_") || matches!(&**name, "defined" | "__LINE__" | "__FILE__" | "__VERSION__") {
            return Err(format!("the name `{name}` is reserved"));
        }
        if directive.is("define") {
            return self.macros.define(name, &rest[1..]);
        }
        self.macros.undefine(name);
        Ok(())
    }

    fn renumber(&mut self, place: Place, rest: &[Token]) -> Result<()> {
        let mut tokens = &self.macros.expand(rest.to_vec(), false)?[..];
        let line = place.blame(evaluate(&mut tokens))? as u32;
        if !tokens.is_empty() {
            self.renumbering.string = place.blame(evaluate(&mut tokens))? as u32;
        }
        // The number is the directive's own, and the next line has one more.
        self.renumbering.line = self.renumbering.line.wrapping_add(line.wrapping_sub(place.line));
        Ok(())
    }

    fn set_version(&mut self, words: &[&str]) -> Result<()> {
        self.language.version = match words {
            _ if self.has_begun => {
                return Err("`#version` comes too late; expected it before all else".into());
            }
            ["110"] => 110,
            ["120"] => 120,
            _ => return Err(format!("version `{}` is not supported; expected 110 or 120", words.join(" "))),
        };
        self.macros.predefine("__VERSION__", self.language.version);
        Ok(())
    }

    fn set_extension(&mut self, place: Place, words: &[&str]) -> Result<()> {
        let [name, ":", behavior @ ("require" | "enable" | "warn" | "disable")] = *words else {
            return Err("expected `#extension NAME : require`, `enable`, `warn` or `disable`".into());
        };
        let is_on = behavior != "disable";
        match (name, behavior) {
            ("all", "require" | "enable") => {
                return Err("expected `warn` or `disable` for all extensions".into());
            }
            ("all", _) => self.language.has_texture_lod = is_on,
            ("GL_ARB_shader_texture_lod", _) => self.language.has_texture_lod = is_on,
            ("GL_ARB_texture_rectangle", _) => self.language.has_rectangles = is_on,
            _ if EXTENSIONS.contains(&name) => {}
            (_, "require") => {
                return Err(format!("`{name}` is not supported; expected one of {}", EXTENSIONS.join(", ")));
            }
            _ => self.log.warn(place, format_args!("`{name}` is not supported")),
        }
        Ok(())
    }
}

fn macro_name(tokens: &[Token]) -> Result<&Token> {
    let first = tokens.first();
    first
        .filter(|token| token.kind == Kind::Word)
        .ok_or_else(|| format!("expected a macro's name, {}", found(first, "line")))
}

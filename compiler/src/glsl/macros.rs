//! Macros, and their expansion.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::lexer::{Kind, Token, found, measure};
use crate::limits::{EXPANSION_BYTES, MEMBERS, NESTING, TOKEN_BYTES};
use crate::log::{Place, Result};
use crate::types::Name;

struct Macro {
    parameters: Option<Vec<Name>>,
    /// Each token, and the parameter that it names.
    body: Vec<(Token, Option<usize>)>,
}

impl PartialEq for Macro {
    fn eq(&self, other: &Self) -> bool {
        self.parameters == other.parameters
            && self
                .body
                .iter()
                .map(|(token, _)| &token.text)
                .eq(other.body.iter().map(|(token, _)| &token.text))
    }
}

/// What is still to be read, last first.
enum Pending {
    Token(Token),
    /// The end of a macro's expansion, after which it may be expanded again.
    End(Name),
}

#[derive(Default)]
pub(super) struct Macros {
    defined: HashMap<Name, Rc<Macro>>,
    active: HashSet<Name>,
    spent_bytes: usize,
}

impl Macros {
    pub fn predefine(&mut self, name: &str, value: u32) {
        let body = vec![(Token::number(value, Place::default()), None)];
        self.defined.insert(name.into(), Rc::new(Macro { parameters: None, body }));
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name) || matches!(name, "__LINE__" | "__FILE__")
    }

    pub fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    /// `rest` is what follows the name.
    pub fn define(&mut self, name: &Name, mut rest: &[Token]) -> Result<()> {
        let mut parameters = None;
        if rest.first().is_some_and(|open| open.is("(") && !open.follows_space) {
            let close = rest
                .iter()
                .position(|token| token.is(")"))
                .ok_or("expected `)` after a macro's parameters")?;
            let list = &rest[1..close];
            let names: Vec<_> = list.iter().step_by(2).map(|token| token.text.clone()).collect();
            let fits = |(n, token): (usize, &Token)| {
                if n % 2 == 0 { token.kind == Kind::Word } else { token.is(",") }
            };
            let is_list = list.iter().enumerate().all(fits) && (list.is_empty() || list.len() % 2 == 1);
            if !is_list || names.len() > MEMBERS || HashSet::<&Name>::from_iter(&names).len() < names.len() {
                return Err(format!(
                    "expected up to {MEMBERS} different names between commas as parameters of `{name}`"
                ));
            }
            (parameters, rest) = (Some(names), &rest[close + 1..]);
        }
        if rest.first().into_iter().chain(rest.last()).any(|token| token.is("##")) {
            return Err("expected a token on each side of `##`".into());
        }
        if parameters.is_some() && rest.iter().any(|token| token.is("#")) {
            return Err("GLSL has no strings; expected no `#` in a macro".into());
        }
        let parameter = |token: &Token| parameters.iter().flatten().position(|name| *name == token.text);
        let body = rest.iter().map(|token| (token.clone(), parameter(token))).collect();
        let new = Rc::new(Macro { parameters, body });
        match self.defined.insert(name.clone(), new.clone()) {
            Some(old) if old != new => {
                Err(format!("the macro `{name}` has another definition; expected `#undef` first"))
            }
            _ => Ok(()),
        }
    }

    /// In a condition, `defined` is an operator.
    pub fn expand(&mut self, tokens: Vec<Token>, in_condition: bool) -> Result<Vec<Token>> {
        self.expand_within(tokens, in_condition, 0)
    }

    fn expand_within(&mut self, tokens: Vec<Token>, in_condition: bool, depth: usize) -> Result<Vec<Token>> {
        let (mut pending, mut done): (Vec<_>, _) =
            (tokens.into_iter().rev().map(Pending::Token).collect(), Vec::new());
        while let Some(mut token) = self.next(&mut pending) {
            let place = token.place;
            match &*token.text {
                _ if token.kind != Kind::Word || token.is_spent => {}
                "__LINE__" => token = Token::number(place.line, place),
                "__FILE__" => token = Token::number(place.string, place),
                "defined" if in_condition => {
                    token = Token::number(place.blame(self.test(&mut pending))?.into(), place)
                }
                name if self.active.contains(name) => token.is_spent = true,
                name => match self.defined.get(name).cloned() {
                    Some(called) if called.parameters.is_none() || self.opens(&mut pending) => {
                        if depth == NESTING {
                            return place.fail(format!(
                                "macros nest too deeply in arguments; the limit is {NESTING}"
                            ));
                        }
                        let arguments = place.blame(self.arguments(name, &called, &mut pending))?;
                        let expansion = self.substitute(&called, arguments, place, in_condition, depth)?;
                        self.active.insert(token.text.clone());
                        pending.push(Pending::End(token.text));
                        pending.extend(expansion.into_iter().rev().map(Pending::Token));
                        continue;
                    }
                    _ => {}
                },
            }
            done.push(token);
        }
        Ok(done)
    }

    fn next(&mut self, pending: &mut Vec<Pending>) -> Option<Token> {
        loop {
            match pending.pop()? {
                Pending::Token(token) => return Some(token),
                Pending::End(name) => self.active.remove(&name),
            };
        }
    }

    /// Takes the next token if it is `(`.
    fn opens(&mut self, pending: &mut Vec<Pending>) -> bool {
        let Some(token) = self.next(pending) else { return false };
        let opens = token.is("(");
        pending.extend((!opens).then_some(Pending::Token(token)));
        opens
    }

    /// What `defined` gives.
    fn test(&mut self, pending: &mut Vec<Pending>) -> Result<bool> {
        let is_bracketed = self.opens(pending);
        match self.next(pending) {
            Some(name) if name.kind == Kind::Word => {
                match is_bracketed && !self.next(pending).is_some_and(|it| it.is(")")) {
                    true => Err(format!("expected `)` after `defined({}`", name.text)),
                    false => Ok(self.is_defined(&name.text)),
                }
            }
            other => Err(format!("expected a name after `defined`, {}", found(other.as_ref(), "line"))),
        }
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.spent_bytes += bytes;
        match self.spent_bytes > EXPANSION_BYTES {
            true => Err(format!("macros expand too far; the limit is {EXPANSION_BYTES} bytes")),
            false => Ok(()),
        }
    }

    fn arguments(
        &mut self,
        name: &str,
        called: &Macro,
        pending: &mut Vec<Pending>,
    ) -> Result<Vec<Vec<Token>>> {
        let Some(parameters) = &called.parameters else { return Ok(Vec::new()) };
        let (mut arguments, mut current, mut open) = (Vec::new(), Vec::new(), 0);
        loop {
            let mut token =
                self.next(pending).ok_or_else(|| format!("expected `)` after the arguments of `{name}`"))?;
            self.spend(token.text.len())?;
            token.is_spent |= self.active.contains(&token.text);
            open += i32::from(token.is("(")) - i32::from(token.is(")"));
            match open {
                ..0 => break,
                0 if token.is(",") => arguments.push(std::mem::take(&mut current)),
                _ => current.push(token),
            }
        }
        if !(parameters.is_empty() && arguments.is_empty() && current.is_empty()) {
            arguments.push(current);
        }
        if arguments.len() != parameters.len() {
            return Err(format!(
                "the macro `{name}` is given {} arguments; expected {}",
                arguments.len(),
                parameters.len()
            ));
        }
        Ok(arguments)
    }

    fn substitute(
        &mut self,
        called: &Macro,
        arguments: Vec<Vec<Token>>,
        place: Place,
        in_condition: bool,
        depth: usize,
    ) -> Result<Vec<Token>> {
        let (mut expansion, mut expanded) = (Vec::<Token>::new(), vec![None; arguments.len()]);
        let is_paste = |n: usize| called.body.get(n).is_some_and(|(token, _)| token.is("##"));
        let mut has_left = false;
        for (n, (token, parameter)) in called.body.iter().enumerate().filter(|(n, _)| !is_paste(*n)) {
            let is_joined = is_paste(n.wrapping_sub(1));
            let tokens = match *parameter {
                None => std::slice::from_ref(token),
                Some(parameter) if is_joined || is_paste(n + 1) => &arguments[parameter],
                Some(parameter) => match &mut expanded[parameter] {
                    Some(known) => known,
                    slot => &*slot.insert(self.expand_within(
                        arguments[parameter].clone(),
                        in_condition,
                        depth + 1,
                    )?),
                },
            };
            place.blame(self.spend(tokens.iter().map(|token| token.text.len()).sum::<usize>().max(1)))?;
            let mut tokens = tokens.iter().map(|token| Token { place, ..token.clone() });
            let pastes = is_joined && has_left;
            has_left = pastes || tokens.len() > 0;
            if pastes && let (Some(left), Some(right)) = (expansion.last_mut(), tokens.next()) {
                place.blame(self.spend(left.text.len()).and_then(|()| paste(left, &right)))?;
            }
            expansion.extend(tokens);
        }
        Ok(expansion)
    }
}

fn paste(left: &mut Token, right: &Token) -> Result<()> {
    let text = format!("{}{}", left.text, right.text);
    let (kind, length) = measure(text.as_bytes());
    if length < text.len() || length > TOKEN_BYTES {
        return Err(format!("`##` gives `{text}`; expected one token of up to {TOKEN_BYTES} bytes"));
    }
    (left.text, left.kind, left.is_spent) = (text.into(), kind, false);
    Ok(())
}

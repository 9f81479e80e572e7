//! The little that shader sources need beyond WGSL. `override` constants cannot remove an input, a
//! varying or a binding, and a draw must not pay for those that it does not use.
//!
//! - `#if A B`, an optional `#else`, `#end`: kept if any of the names is defined; `!A` if it is not
//! - `#each LIST`, `#end`: repeated for each word of a definition, which `$` then stands for
//! - `{{NAME}}`: the definition

use std::fmt::Display;
use std::str::Lines;

use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Definitions(FxHashMap<String, String>);

impl Definitions {
    pub fn define(&mut self, name: impl Display, value: impl Display) {
        self.0.insert(name.to_string(), value.to_string());
    }

    pub fn flag(&mut self, name: impl Display, on: bool) {
        if on {
            self.define(name, "");
        }
    }

    /// Adds a word to a list. A list with no words is not defined.
    pub fn append(&mut self, list: &str, word: impl Display) {
        self.0.entry(list.into()).or_default().push_str(&format!("{word} "));
    }

    pub fn expand(&self, source: &str) -> String {
        let mut text = String::new();
        self.block(&mut source.lines(), "", true, &mut text);
        text
    }

    /// Reads up to the `#else` or `#end` that closes the block, and says whether it was an `#else`.
    fn block(&self, lines: &mut Lines, word: &str, kept: bool, text: &mut String) -> bool {
        while let Some(line) = lines.next() {
            match line.split_once(' ').unwrap_or((line, "")) {
                ("#end" | "#else", _) => return line == "#else",
                ("#if", names) => {
                    let holds = |name: &str| {
                        self.0.contains_key(name.trim_start_matches('!')) != name.starts_with('!')
                    };
                    let holds = kept && names.replace('$', word).split(' ').any(holds);
                    if self.block(lines, word, holds, text) {
                        self.block(lines, word, kept && !holds, text);
                    }
                }
                ("#each", list) => {
                    for word in self
                        .0
                        .get(list)
                        .filter(|_| kept)
                        .into_iter()
                        .flat_map(|words| words.split_whitespace())
                    {
                        self.block(&mut lines.clone(), word, true, text);
                    }
                    self.block(lines, word, false, text);
                }
                _ if kept => self.substitute(&line.replace('$', word), text),
                _ => {}
            }
        }
        false
    }

    /// A name with no definition is left as it is, for the shader compiler to refuse.
    fn substitute(&self, mut line: &str, text: &mut String) {
        while let Some((before, rest)) = line.split_once("{{")
            && let Some((name, after)) = rest.split_once("}}")
            && let Some(value) = self.0.get(name)
        {
            text.extend([before, value]);
            line = after;
        }
        text.extend([line, "\n"]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conditions_nest_within_repetitions() {
        let mut definitions = Definitions::default();
        definitions.append("LIST", 0);
        definitions.append("LIST", 2);
        definitions.define("NAME2", "two");
        let source =
            "#each LIST\n#if OTHER NAME$\n{{NAME$}}\n#else\nno $\n#end\n#end\n#if !LIST\nnever\n#end\nlast";
        assert_eq!(definitions.expand(source), "no 0\ntwo\nlast\n");
    }
}

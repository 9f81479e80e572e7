//! What is assigned to. WGSL cannot store in several components at once, and Direct3D's FXC cannot store in
//! a vector or a matrix by a variable index, so both go by components.

use super::code::Code;

pub(super) struct Target {
    /// It reads the value.
    pub text: String,
    /// Unless `text` can be assigned to, what it is a part of.
    within: Option<(Box<Target>, Part)>,
}

enum Part {
    Components(Vec<u8>),
    /// An index, and the number of elements.
    Element(String, u32),
}

pub(super) fn letters(picks: &[u8]) -> String {
    picks.iter().map(|&n| char::from(b"xyzw"[usize::from(n)])).collect()
}

impl Target {
    pub fn new(text: String) -> Self {
        Self { text, within: None }
    }

    pub fn components(self, picks: &[u8]) -> Self {
        let text = format!("{}.{}", self.text, letters(picks));
        let is_direct = picks.len() == 1 && self.within.is_none();
        Self { text, within: (!is_direct).then(|| (Box::new(self), Part::Components(picks.into()))) }
    }

    /// Of a vector or a matrix.
    pub fn element(self, index: String, length: u32) -> Self {
        Self {
            text: format!("{}[{index}]", self.text),
            within: Some((Box::new(self), Part::Element(index, length))),
        }
    }

    pub fn store(&self, code: &mut Code, value: &str) {
        let Some((whole, part)) = &self.within else {
            return code.line(format_args!("{} = {value};", self.text));
        };
        let value = code.fixed(value);
        let copy = whole.within.is_some().then(|| code.variable(&whole.text));
        let changed = copy.as_ref().unwrap_or(&whole.text);
        match part {
            Part::Components(picks) if picks.len() == 1 => {
                code.line(format_args!("{changed}[{}] = {value};", picks[0]))
            }
            Part::Components(picks) => (picks.iter().enumerate())
                .for_each(|(n, pick)| code.line(format_args!("{changed}[{pick}] = {value}[{n}];"))),
            Part::Element(index, length) => (0..*length).for_each(|n| {
                code.line(format_args!("{changed}[{n}] = select({changed}[{n}], {value}, {index} == {n}u);"))
            }),
        }
        if let Some(copy) = copy {
            whole.store(code, &copy);
        }
    }
}

//! Attribute lists, and the matching of configs against them, which GLX, EGL and WGL define alike.

use std::{collections::BTreeSet, ptr};

pub const DONT_CARE: i32 = -1;

/// An attribute list. Only C makes one, and vouches that it is null or ends with its API's terminator.
#[repr(transparent)]
pub struct Words<T>(*const T);

impl<T: Copy + PartialEq> Words<T> {
    pub fn is_null(&self) -> bool {
        self.0.is_null()
    }

    /// The attributes and values before `end`. Nothing is read past the pair at which a caller stops.
    pub fn pairs(self, end: T) -> impl Iterator<Item = (T, T)> {
        self.pairs_with_flags(end, |_| None)
    }

    /// As [`Self::pairs`], where an attribute for which `implied` gives a value stands without one.
    pub fn pairs_with_flags(
        mut self,
        end: T,
        implied: impl Fn(T) -> Option<T>,
    ) -> impl Iterator<Item = (T, T)> {
        let pair = move || {
            let attribute = self.next().filter(|&word| word != end)?;
            Some((attribute, implied(attribute).or_else(|| self.next())?))
        };
        std::iter::from_fn(pair).fuse()
    }

    fn next(&mut self) -> Option<T> {
        (!self.0.is_null()).then(|| {
            // SAFETY: the list is readable up to its terminator, where the callers stop.
            let word = unsafe { ptr::read(self.0) };
            self.0 = self.0.wrapping_add(1);
            word
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    AtLeast,
    Exact,
    Mask,
    Ignored,
}

#[derive(Clone, Copy)]
pub struct Criterion {
    pub attribute: i32,
    pub name: &'static str,
    /// In a table, the value that a list implies by leaving the attribute out.
    pub wanted: i32,
    pub rule: Rule,
}

/// A table of criteria, from rows of an attribute, its implied value and its rule.
macro_rules! criteria {
    ($(($attribute:ident, $wanted:expr, $rule:ident),)*) => {
        &[$(Criterion { attribute: $attribute, name: stringify!($attribute), wanted: $wanted, rule: $rule }),*]
    };
}
pub(crate) use criteria;

impl Criterion {
    /// Whether any config could fail it.
    fn is_demanding(&self) -> bool {
        let is_free = self.wanted == 0 && self.rule != Rule::Exact;
        !(is_free || self.wanted == DONT_CARE || self.rule == Rule::Ignored)
    }

    fn is_met_by(&self, value: i32) -> bool {
        match self.rule {
            Rule::AtLeast => value >= self.wanted,
            Rule::Exact => value == self.wanted,
            Rule::Mask => value & self.wanted == self.wanted,
            Rule::Ignored => true,
        }
    }
}

/// What a program asks of a config.
pub struct Request {
    criteria: Vec<Criterion>,
    given: Vec<i32>,
    /// The first attribute of the list that the table lacks.
    pub unknown: Option<i32>,
}

impl Request {
    pub fn new(table: &[Criterion], list: impl Iterator<Item = (i32, i32)>) -> Self {
        let mut request = Self { criteria: table.to_vec(), given: Vec::new(), unknown: None };
        for (attribute, value) in list {
            match request.criteria.iter_mut().find(|criterion| criterion.attribute == attribute) {
                Some(criterion) => criterion.wanted = value,
                None => request.unknown = request.unknown.or(Some(attribute)),
            }
            request.given.push(attribute);
        }
        request
    }

    /// Whether no size is negative.
    pub fn is_well_formed(&self) -> bool {
        self.criteria.iter().all(|criterion| criterion.rule != Rule::AtLeast || criterion.wanted >= DONT_CARE)
    }

    pub fn wanted(&self, attribute: i32) -> i32 {
        let criterion = self.criteria.iter().find(|criterion| criterion.attribute == attribute);
        criterion.map_or(DONT_CARE, |criterion| criterion.wanted)
    }

    pub fn ignore(&mut self, ignored: impl Fn(i32) -> bool) {
        self.criteria.retain(|criterion| !ignored(criterion.attribute));
    }

    /// A request for a config by its id asks for nothing else.
    pub fn narrow_to(&mut self, id: i32) {
        if self.wanted(id) != DONT_CARE {
            self.ignore(|attribute| attribute != id);
        }
    }

    fn demands(&self) -> impl Iterator<Item = &Criterion> + Clone {
        self.criteria.iter().filter(|criterion| criterion.is_demanding())
    }

    pub fn accepts(&self, value_of: impl Fn(i32) -> Option<i32>) -> bool {
        self.demands().all(|criterion| criterion.is_met_by(value_of(criterion.attribute).unwrap_or(0)))
    }

    /// Says what was asked, and which values the configs have where none will do. `offered` lists an
    /// attribute's values, and `prefix` starts its name.
    pub fn explain_refusal(&self, prefix: &str, offered: impl Fn(i32) -> BTreeSet<i32>) -> String {
        let number = |value: i32| if value < 0x1000 { value.to_string() } else { format!("{value:#x}") };
        let is_unmet =
            |criterion: &&Criterion| !offered(criterion.attribute).iter().any(|&it| criterion.is_met_by(it));
        let asked = self
            .demands()
            .filter(|criterion| self.given.contains(&criterion.attribute) || is_unmet(criterion));
        let asked_text = asked.clone().map(|it| format!("{prefix}{} {}", it.name, number(it.wanted)));
        let offers = asked.filter(is_unmet).map(|criterion| {
            let values = Vec::from_iter(offered(criterion.attribute).into_iter().map(number));
            let values = match &values[..] {
                [first, _, _, _, .., last] => format!("{first} to {last}"),
                few => few.join(" or "),
            };
            format!("{prefix}{} {values}", criterion.name)
        });
        let offers = match Vec::from_iter(offers).join(", ") {
            none if none.is_empty() => "each of those, but not together".into(),
            some => some,
        };
        format!("the program asked for {}; relicgl has {offers}", Vec::from_iter(asked_text).join(", "))
    }

    /// A config's total over those `sizes` of which the program asked for some. More sorts first.
    pub fn wanted_bits(&self, sizes: &[i32], value_of: impl Fn(i32) -> Option<i32>) -> i32 {
        sizes.iter().filter(|&&size| self.wanted(size) > 0).filter_map(|&size| value_of(size)).sum()
    }
}

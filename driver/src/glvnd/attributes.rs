//! Attribute lists, and the matching of configs against them, which GLX and EGL define alike.

use std::ptr;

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

/// An attribute, the value that a list implies by leaving it out, and how a config must compare.
pub type Criterion = (i32, i32, Rule);

/// What a program asks of a config.
pub struct Request(Vec<Criterion>);

impl Request {
    /// `None` if the list has an attribute that `criteria` lacks.
    pub fn new(criteria: &[Criterion], list: impl Iterator<Item = (i32, i32)>) -> Option<Self> {
        let mut request = criteria.to_vec();
        for (attribute, value) in list {
            request.iter_mut().find(|criterion| criterion.0 == attribute)?.1 = value;
        }
        Some(Self(request))
    }

    /// Whether no size is negative.
    pub fn is_well_formed(&self) -> bool {
        self.0.iter().all(|&(_, wanted, rule)| rule != Rule::AtLeast || wanted >= DONT_CARE)
    }

    pub fn wanted(&self, attribute: i32) -> i32 {
        self.0.iter().find(|criterion| criterion.0 == attribute).map_or(DONT_CARE, |criterion| criterion.1)
    }

    pub fn ignore(&mut self, ignored: impl Fn(i32) -> bool) {
        self.0.retain(|criterion| !ignored(criterion.0));
    }

    /// A request for a config by its id asks for nothing else.
    pub fn narrow_to(&mut self, id: i32) {
        if self.wanted(id) != DONT_CARE {
            self.ignore(|attribute| attribute != id);
        }
    }

    pub fn accepts(&self, value_of: impl Fn(i32) -> Option<i32>) -> bool {
        self.0.iter().all(|&(attribute, wanted, rule)| {
            let value = value_of(attribute).unwrap_or(0);
            wanted == DONT_CARE
                || match rule {
                    Rule::AtLeast => value >= wanted,
                    Rule::Exact => value == wanted,
                    Rule::Mask => value & wanted == wanted,
                    Rule::Ignored => true,
                }
        })
    }

    /// A config's total over those `sizes` of which the program asked for some. More sorts first.
    pub fn wanted_bits(&self, sizes: &[i32], value_of: impl Fn(i32) -> Option<i32>) -> i32 {
        sizes.iter().filter(|&&size| self.wanted(size) > 0).filter_map(|&size| value_of(size)).sum()
    }
}

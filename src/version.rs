//! The versions of OpenGL that a context can present itself as, and the extensions of each.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// A version of OpenGL, for [`Context::set_version`](crate::Context::set_version). It parses from text such as `"1.1"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version {
    numbers: (u8, u8),
    /// The last year of the extensions that go with it.
    until: u16,
}

impl Version {
    /// Every version on offer, oldest first. Those after 1.5 need the feature `shaders`.
    pub const ALL: &'static [Self] =
        if cfg!(feature = "shaders") { Self::KNOWN } else { Self::KNOWN.split_at(6).0 };
    const KNOWN: &'static [Self] = &[
        Self { numbers: (1, 0), until: 1995 },
        Self { numbers: (1, 1), until: 1997 },
        Self { numbers: (1, 2), until: 1999 },
        Self { numbers: (1, 3), until: 2001 },
        Self { numbers: (1, 4), until: 2002 },
        Self { numbers: (1, 5), until: 2003 },
        Self { numbers: (2, 0), until: 2005 },
        Self { numbers: (2, 1), until: u16::MAX },
    ];
    /// What a context has unless it is given another.
    pub const LATEST: Self = Self::ALL[Self::ALL.len() - 1];

    /// The major and the minor number.
    pub const fn numbers(self) -> (u8, u8) {
        self.numbers
    }
}

impl FromStr for Version {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|version| version.to_string() == text).ok_or(Error::InvalidValue {
            what: "OpenGL version",
            value: text.parse().unwrap_or(f64::NAN),
            expected: if cfg!(feature = "shaders") { "1.0 to 1.5, 2.0 or 2.1" } else { "1.0 to 1.5" },
        })
    }
}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{}", self.numbers.0, self.numbers.1)
    }
}

/// The extensions that go with a version, or all. The oldest come first, as old programs copy the list into
/// a small buffer.
pub(crate) fn extensions(version: Option<Version>) -> impl Iterator<Item = &'static str> {
    let is_shown =
        move |year: &str| version.is_none_or(|it| year.parse().is_ok_and(|year: u16| year <= it.until));
    let rows = include_str!("extensions.txt").lines().filter_map(|line| line.split_once(' '));
    let is_built = |name: &str| {
        cfg!(feature = "shaders") || !["_program", "_shader", "_shading"].iter().any(|it| name.contains(it))
    };
    rows.filter(move |(name, year)| is_shown(year) && is_built(name)).map(|(name, _)| name)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_extension_has_a_year_and_the_oldest_come_first() {
        let year = |line: &str| line.split_once(' ').unwrap().1.parse::<u16>().unwrap();
        assert!(include_str!("extensions.txt").lines().map(year).is_sorted());
    }
}

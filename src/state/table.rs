//! Parameter tables: one row serves setting, getting and validation.

use crate::error::check_value;
use crate::value::Field;
use crate::{Error, Result, Value};

/// What a row accepts.
#[derive(Clone, Copy)]
pub(crate) enum Rule {
    Any,
    /// Integers span -1 to 1.
    Color,
    /// As `Color`, then clamped to 0..=1.
    ClampedColor,
    /// A number that passes the test; the text says which do.
    Number(fn(f32) -> bool, &'static str),
    /// As `Number`, once it is rounded.
    Integer(fn(i32) -> bool, &'static str),
    /// Any token of the field's type but these.
    Except(&'static [u32]),
    ReadOnly,
}

pub(crate) const NOT_NEGATIVE: Rule = Rule::Number(|number| number >= 0.0, "0 or more");
pub(crate) const COUNTING: Rule = Rule::Integer(|number| number >= 0, "0 or more");

impl Rule {
    pub(crate) fn get(self, field: &impl Field) -> Value {
        match self {
            Self::Color | Self::ClampedColor => field.to_value().normalized(),
            _ => field.to_value(),
        }
    }

    pub(crate) fn set<F: Field>(
        self,
        field: &mut F,
        value: &Value,
        what: &'static str,
        token: u32,
    ) -> Result<()> {
        let given = value.doubles().len();
        check_value(given >= F::COUNT, "number of values", given as u32, "as many as the parameter has")?;
        let new = match self {
            Self::Color => F::from_value(&value.normalized())?,
            Self::ClampedColor => F::from_value(&value.normalized().clamped())?,
            Self::Number(valid, expected) if !valid(value.float()) => {
                return Err(Error::InvalidValue { what, value: value.float().into(), expected });
            }
            Self::Integer(valid, expected) if !valid(value.int()) => {
                return Err(Error::InvalidValue { what, value: value.int().into(), expected });
            }
            Self::Except(tokens) if tokens.contains(&(value.int() as u32)) => {
                return Err(Error::InvalidEnum { what, token: value.int() as u32 });
            }
            Self::ReadOnly => return Err(Error::InvalidEnum { what: "parameter to set", token }),
            _ => F::from_value(value)?,
        };
        *field = new;
        Ok(())
    }
}

pub(crate) fn field_count<S, F: Field>(_: impl Fn(&S) -> &F) -> usize {
    F::COUNT
}

/// Defines an enum of parameters. Each row gives a token, the field that it names and its [`Rule`].
macro_rules! parameters {
    ($(#[$meta:meta])* pub enum $name:ident($what:literal) for $it:ident: $state:ty {
        $($variant:ident = $token:ident: $field:expr, $rule:expr;)*
    }) => {
        $crate::enums::token_enums! {
            $(#[$meta])*
            pub enum $name($what) { $($variant = $token),* }
        }

        impl $name {
            /// How many numbers the parameter has.
            #[doc(hidden)]
            pub fn count(self) -> usize {
                match self {
                    $(Self::$variant => $crate::state::table::field_count(|$it: &$state| &$field)),*
                }
            }

            pub(crate) fn get(self, $it: &$state) -> $crate::Value {
                match self {
                    $(Self::$variant => $rule.get(&$field)),*
                }
            }

            pub(crate) fn set(self, $it: &mut $state, value: &$crate::Value) -> $crate::Result<()> {
                match self {
                    $(Self::$variant => {
                        $rule.set(&mut $field, value, concat!("GL_", stringify!($token)), self.to_gl())
                    })*
                }
            }
        }
    };
}
pub(crate) use parameters;

//! The numbers that set a parameter, and those that answer a query.

use bytemuck::Pod;
use relicgl::{
    EnvParam, Error, FogParam, LightModelParam, LightParam, MaterialParam, PointParam, Result, TexGenParam,
    TexParam, Value,
};

use super::{In, Out};

/// The name of a parameter that may have several numbers.
pub trait Parameter: Copy {
    fn count(self) -> usize;
    fn token(self) -> u32;
}

macro_rules! parameters {
    ($($type:ty),*) => {$(
        impl Parameter for $type {
            fn count(self) -> usize {
                Self::count(self)
            }

            fn token(self) -> u32 {
                self.to_gl()
            }
        }
    )*};
}
parameters!(
    EnvParam,
    FogParam,
    LightModelParam,
    LightParam,
    MaterialParam,
    PointParam,
    TexGenParam,
    TexParam
);

/// The last argument of `glLightf`, `glLightiv` and their like: a number, or a pointer to some.
pub trait Setting {
    fn value_of(self, parameter: impl Parameter) -> Result<Value>;
}

macro_rules! settings {
    ($($type:ty),*) => {$(
        impl Setting for $type {
            fn value_of(self, parameter: impl Parameter) -> Result<Value> {
                match parameter.count() {
                    1 => Ok(self.into()),
                    _ => Err(Error::InvalidEnum { what: "parameter with one number", token: parameter.token() }),
                }
            }
        }

        impl Setting for In<$type> {
            fn value_of(self, parameter: impl Parameter) -> Result<Value> {
                // SAFETY: the command reads as many numbers as its parameter has.
                Ok(Value::from(&*unsafe { self.slice(parameter.count()) }?))
            }
        }
    )*};
}
settings!(i32, f32, f64);

/// A type in which a query can answer.
pub trait Answer: Pod {
    fn numbers(value: &Value) -> impl ExactSizeIterator<Item = Self>;
}

macro_rules! answers {
    ($($type:ty: |$value:ident| $numbers:expr;)*) => {$(
        impl Answer for $type {
            fn numbers($value: &Value) -> impl ExactSizeIterator<Item = Self> {
                $numbers
            }
        }
    )*};
}
answers! {
    u8: |value| value.bools().map(u8::from);
    i32: |value| value.ints();
    u32: |value| value.ints().map(i32::cast_unsigned);
    f32: |value| value.floats();
    f64: |value| value.doubles().iter().copied();
}

impl<T: Answer> Out<T> {
    /// Stores the library's answer to the query that this pointer came with.
    pub(super) fn answer(self, value: impl Into<Value>) -> Result<()> {
        // SAFETY: the program has room for as many numbers as the state that it asked for has.
        unsafe { self.write_all(T::numbers(&value.into())) }
    }
}

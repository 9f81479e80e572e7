//! GL's tokens as enums, a file to a family. Each converts to and from its GL value.

mod capability;
mod drawing;
mod fragment;
mod framebuffer;
mod objects;
mod pixel;
mod program;
mod texture;

pub use capability::*;
pub use drawing::*;
pub use fragment::*;
pub use framebuffer::*;
pub use objects::*;
pub use pixel::*;
pub use program::*;
pub use texture::*;

/// Defines enums of GL tokens. Variants count from 0, so `as usize` indexes tables.
macro_rules! token_enums {
    ($($(#[$meta:meta])* pub enum $name:ident($what:literal) { $($variant:ident = $token:ident),* $(,)? })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`GL_", stringify!($token), "`")] $variant),*
        }

        impl $name {
            /// Every variant.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The variant that a GL token names, or [`InvalidEnum`](crate::Error::InvalidEnum).
            #[inline]
            pub fn from_gl(token: u32) -> $crate::Result<Self> {
                match token {
                    $($crate::token::$token => Ok(Self::$variant),)*
                    _ => Err($crate::Error::InvalidEnum { what: $what, token }),
                }
            }

            /// The GL token's value.
            pub const fn to_gl(self) -> u32 {
                match self {
                    $(Self::$variant => $crate::token::$token),*
                }
            }
        }

        impl From<$name> for $crate::Value {
            fn from(token: $name) -> Self {
                token.to_gl().into()
            }
        }

        impl $crate::value::ToValue for $name {
            fn to_value(&self) -> $crate::Value {
                (*self).into()
            }
        }

        impl $crate::value::Field for $name {
            fn from_value(value: &$crate::Value) -> $crate::Result<Self> {
                Self::from_gl(value.int() as u32)
            }
        }
    )*};
}
pub(crate) use token_enums;

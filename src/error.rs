//! What a command can fail with.

use crate::token;

/// The result of a command.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a command failed. A failed command changes nothing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A token that the command does not accept: `GL_INVALID_ENUM`.
    #[error("{token:#06x} is not a valid {what}")]
    InvalidEnum {
        /// What the token stood for.
        what: &'static str,
        /// The token given.
        token: u32,
    },
    /// A number out of range: `GL_INVALID_VALUE`.
    #[error("{what} {value}; expected {expected}")]
    InvalidValue {
        /// What the number stood for.
        what: &'static str,
        /// The number given.
        value: f64,
        /// What is allowed.
        expected: &'static str,
    },
    /// A command that the current state forbids: `GL_INVALID_OPERATION`.
    #[error("{0}")]
    InvalidOperation(&'static str),
    /// A push onto a full stack: `GL_STACK_OVERFLOW`.
    #[error("the {0} stack is full")]
    StackOverflow(&'static str),
    /// A pop from an empty stack: `GL_STACK_UNDERFLOW`.
    #[error("the {0} stack has nothing to pop")]
    StackUnderflow(&'static str),
    /// Host or device memory ran out: `GL_OUT_OF_MEMORY`. As in GL, the work may be partly done.
    #[error("out of memory for {0}")]
    OutOfMemory(&'static str),
    /// No device could be opened. The text says what to install.
    #[error("{0}")]
    NoAdapter(String),
    /// The device was lost, with the pictures in its framebuffers. Unless it is a wgpu program's, it
    /// is opened again and later commands draw. The error repeats for as long as that fails.
    #[error("the graphics device was lost: {0}")]
    DeviceLost(String),
    /// A window could not be opened or drawn into.
    #[error("window: {0}")]
    Window(String),
    /// An image file could not be read or written.
    #[error("{0}")]
    File(String),
    /// Drawing into or reading from a framebuffer object that is not complete:
    /// `GL_INVALID_FRAMEBUFFER_OPERATION`.
    #[error("{0}")]
    InvalidFramebufferOperation(&'static str),
    /// A command that waits for the GPU, in a browser. It holds the name of the one to use.
    #[error("a browser cannot block; use `{0}`")]
    WouldBlock(&'static str),
}

impl Error {
    /// The value that `glGetError` gives for this error. GL 2.1 has no code for a lost device,
    /// so that is `GL_OUT_OF_MEMORY`, after which GL's state is undefined too.
    pub fn code(&self) -> u32 {
        match self {
            Self::InvalidEnum { .. } => token::INVALID_ENUM,
            Self::InvalidValue { .. } => token::INVALID_VALUE,
            Self::InvalidFramebufferOperation(_) => token::INVALID_FRAMEBUFFER_OPERATION,
            Self::StackOverflow(_) => token::STACK_OVERFLOW,
            Self::StackUnderflow(_) => token::STACK_UNDERFLOW,
            Self::OutOfMemory(_) | Self::DeviceLost(_) => token::OUT_OF_MEMORY,
            Self::InvalidOperation(_)
            | Self::NoAdapter(_)
            | Self::Window(_)
            | Self::File(_)
            | Self::WouldBlock(_) => token::INVALID_OPERATION,
        }
    }
}

/// Fails with [`Error::InvalidValue`] unless `valid`.
#[inline]
pub(crate) fn check_value(
    valid: bool,
    what: &'static str,
    value: impl Into<f64>,
    expected: &'static str,
) -> Result<()> {
    if valid { Ok(()) } else { Err(Error::InvalidValue { what, value: value.into(), expected }) }
}

/// Fails with [`Error::InvalidEnum`] unless `valid`.
#[inline]
pub(crate) fn check_enum(valid: bool, what: &'static str, token: u32) -> Result<()> {
    if valid { Ok(()) } else { Err(Error::InvalidEnum { what, token }) }
}

/// Fails with [`Error::InvalidOperation`] unless `allowed`.
#[inline]
pub(crate) fn check_operation(allowed: bool, complaint: &'static str) -> Result<()> {
    if allowed { Ok(()) } else { Err(Error::InvalidOperation(complaint)) }
}

/// Runs everything, and keeps the first error.
pub(crate) fn first_error(mut results: impl Iterator<Item = Result<()>>) -> Result<()> {
    while let Some(result) = results.next() {
        result.inspect_err(|_| results.by_ref().for_each(drop))?;
    }
    Ok(())
}

/// Warns once in a process, as when legal state is drawn otherwise than GL has it.
macro_rules! warn_once {
    ($message:literal) => {{
        static WARNED: std::sync::Once = std::sync::Once::new();
        WARNED.call_once(|| log::warn!($message));
    }};
}
pub(crate) use warn_once;

//! Keeps the floating-point traps of a C program from firing in the commands of a vertex.
//!
//! The driver masks traps around every command but those, as even asking whether they are on can take as long
//! as a vertex. So `begin`, `end`, `array_element` and the attributes do no arithmetic on their quick paths,
//! but for conversions that cannot overflow, and run all else through [`shielded`].

use std::sync::OnceLock;

type Shield = fn(&mut dyn FnMut());

static SHIELD: OnceLock<Shield> = OnceLock::new();

/// Gives the function that calls its argument once, with traps masked.
pub fn set_shield(shield: Shield) {
    SHIELD.get_or_init(|| shield);
}

#[inline]
pub(crate) fn shielded<R>(body: impl FnOnce() -> R) -> R {
    let (mut body, mut result) = (Some(body), None);
    SHIELD.get().copied().unwrap_or(|body| body())(&mut || result = body.take().map(|body| body()));
    result.expect("a shield calls its argument once")
}

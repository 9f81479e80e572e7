//! Running a command on the current context, and finding commands by name.

use std::collections::BTreeSet;
use std::ffi::{CStr, c_void};
use std::sync::Mutex;

use relicgl::{Error, Result};

use crate::current::{self, GlContext};
use crate::generated::{entry_points::ENTRY_POINTS, stand_ins::STAND_INS};
use crate::process::{is_rounding_trapped, lock};

/// The end of a command that display lists compile. The outer error is about arguments that never
/// reached the library, so a list has still to be given it. The inner result is the library's.
pub type Compiled = Result<Result<()>>;

/// What a library command returns. Those that cannot fail return nothing.
pub trait Outcome {
    fn into_result(self) -> Result<()>;
}

impl Outcome for () {
    #[inline(always)]
    fn into_result(self) -> Result<()> {
        Ok(())
    }
}

impl Outcome for Result<()> {
    #[inline(always)]
    fn into_result(self) -> Self {
        self
    }
}

/// Runs a command that display lists compile.
#[inline(always)]
pub fn compiled<T: Outcome>(command: impl FnOnce(&mut GlContext) -> Result<T>) {
    current::with(|cx| run_compiled(cx, command));
}

/// As [`compiled`], for the commands of a vertex. The library shields them from floating-point traps, but
/// for that of rounding.
#[inline(always)]
pub fn quick<T: Outcome>(command: impl FnOnce(&mut GlContext) -> Result<T>) {
    #[cold]
    #[inline(never)]
    fn slowly<T: Outcome>(command: impl FnOnce(&mut GlContext) -> Result<T>) {
        compiled(command);
    }

    if is_rounding_trapped() {
        slowly(command);
    } else {
        current::with_traps(|cx| run_compiled(cx, command));
    }
}

#[inline(always)]
fn run_compiled<T: Outcome>(cx: &mut GlContext, command: impl FnOnce(&mut GlContext) -> Result<T>) {
    match command(cx) {
        Ok(outcome) => cx.record(outcome.into_result()),
        Err(error) => raise(cx, error),
    }
}

#[cold]
fn raise(cx: &mut GlContext, error: Error) {
    let result = cx.gl.raise(error);
    cx.record(result);
}

/// Runs a command that display lists do not compile. If it fails, it returns zero.
#[inline(always)]
pub fn immediate<T: Into<C>, C: Default>(command: impl FnOnce(&mut GlContext) -> Result<T>) -> C {
    let result = current::with(|cx| command(cx).map_err(|error| cx.record(Err(error))).ok());
    result.flatten().map(T::into).unwrap_or_default()
}

/// Names and their functions, in the order of the names.
pub type Table = &'static [(&'static str, *const c_void)];

/// Exports each row as a C function, and lists them all in `ENTRY_POINTS`.
macro_rules! entry_points {
    ($($name:ident($($param:ident: $type:ty),*) $(-> $result:ty)? = $body:expr;)*) => {
        $(
            #[unsafe(no_mangle)]
            #[allow(unused_variables, clippy::unit_arg, clippy::too_many_arguments)]
            extern "system" fn $name($($param: $type),*) $(-> $result)? {
                $body
            }
        )*

        pub const ENTRY_POINTS: $crate::gl::Table = &[$((stringify!($name), $name as _)),*];
    };
}

/// Lists a `stand_in` for each numbered name in `STAND_INS`. A row may give the type of the result.
macro_rules! stand_ins {
    (@result) => { usize };
    (@result $type:ty) => { $type };
    ($($number:literal $name:ident $(=> $result:ty)?;)*) => {
        pub const STAND_INS: $crate::gl::Table = &[$((
            stringify!($name),
            $crate::gl::stand_in::<$number, $crate::gl::stand_ins!(@result $($result)?)> as _,
        )),*];
    };
}

pub(crate) use {entry_points, stand_ins};

/// This library's function for a command that it supports. The linker's `-Bsymbolic` keeps libGL's
/// functions of the same names out of the table.
pub fn entry_point(name: &CStr) -> Option<*const c_void> {
    find(ENTRY_POINTS, name.to_str().ok()?)
}

/// What GLVND is given for a command: its entry point, or else its stand-in.
#[cfg_attr(not(x11), allow(dead_code, reason = "only GLVND takes stand-ins"))]
pub fn proc_address(name: &CStr) -> Option<*const c_void> {
    let text = name.to_str().ok().filter(|text| text.starts_with("gl") && !text.starts_with("glX"))?;
    entry_point(name).or_else(|| find(STAND_INS, text)).or(Some(stand_in::<UNLISTED, usize> as _))
}

/// The number of every command that is newer than the copy of gl.xml.
const UNLISTED: usize = usize::MAX;

fn find(table: Table, name: &str) -> Option<*const c_void> {
    table.binary_search_by_key(&name, |row| row.0).ok().map(|at| table[at].1)
}

/// Takes the place of an unsupported command, which GLVND would otherwise drop without a word. It
/// suits any signature, since in C the caller clears the arguments away.
pub extern "C" fn stand_in<const NUMBER: usize, R: Default>() -> R {
    refuse(NUMBER);
    R::default()
}

#[inline(never)]
extern "C" fn refuse(number: usize) {
    static LOGGED: Mutex<BTreeSet<usize>> = Mutex::new(BTreeSet::new());
    immediate::<(), ()>(|_| {
        if lock(&LOGGED).insert(number) {
            let name = STAND_INS.get(number).map_or("a command of unknown name", |row| row.0);
            let version = relicgl::Version::LATEST;
            log::warn!(
                "{name} is not supported: relicgl has OpenGL {version} and the extensions that it lists"
            );
        }
        Err(Error::InvalidOperation("the command is not supported"))
    });
}

//! Forwarding a Fortran call to a C function that is found on first use.

use std::ffi::{CStr, c_char, c_void};
use std::io::{self, Write};
use std::ptr::NonNull;
use std::sync::OnceLock;

/// An array, or a `%VAL` address or buffer offset. GL gets it as it is, so it may keep it.
pub type Address = *mut c_void;

/// What Fortran passes for a parameter.
pub trait Argument {
    type C;
    fn to_c(self) -> Self::C;
}

/// A scalar comes by reference. On a little-endian machine, a wider `INTEGER` or `LOGICAL` than
/// the routine declares reads as the same value.
impl<T: Copy> Argument for &T {
    type C = T;
    fn to_c(self) -> T {
        *self
    }
}

impl Argument for Address {
    type C = Self;
    fn to_c(self) -> Self {
        self
    }
}

/// The program's C function called `name`. Says so on standard error if it has none.
#[cold]
pub fn find(name: &str) -> Option<extern "C" fn()> {
    let c_name = CStr::from_bytes_with_nul(name.as_bytes()).ok()?;
    let is_gl = name.starts_with("gl");
    let found = exported(c_name).or_else(|| is_gl.then(|| from_window_system(c_name)).flatten());
    if found.is_none() {
        let advice = if is_gl { "its GL is too old" } else { "link it with -lrelicgl" };
        // `eprintln!` would panic, and so abort the program, if standard error is broken.
        let _ = writeln!(io::stderr(), "libfGL: the program has no {}; {advice}", c_name.to_string_lossy());
    }
    // SAFETY: the address is that of a function. Its caller gives it its true type.
    found.map(|address| unsafe { std::mem::transmute(address) })
}

fn exported(name: &CStr) -> Option<NonNull<c_void>> {
    // SAFETY: `name` ends in NUL, and RTLD_DEFAULT is always a valid handle.
    NonNull::new(unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) })
}

/// libGL need export only OpenGL 1.2, and libOpenGL exports no extension.
fn from_window_system(name: &CStr) -> Option<NonNull<c_void>> {
    type GetProcAddress = unsafe extern "C" fn(*const c_char) -> Option<NonNull<c_void>>;
    [c"glXGetProcAddressARB", c"eglGetProcAddress"].into_iter().filter_map(exported).find_map(|loader| {
        // SAFETY: both loaders have this type, and `name` ends in NUL.
        unsafe { std::mem::transmute::<NonNull<c_void>, GetProcAddress>(loader)(name.as_ptr()) }
    })
}

/// Remembers what [`find`] found.
pub type Found = OnceLock<Option<extern "C" fn()>>;

/// Calls the C function `$name`, or gives a zero result if there is none. It needs an `unsafe`
/// block, whose author vouches for the types and the arguments.
macro_rules! call {
    ($name:ident($($arg:expr => $ty:ty),*) $(-> $result:ty)?) => {{
        static FOUND: $crate::forward::Found = $crate::forward::Found::new();
        match *FOUND.get_or_init(|| $crate::forward::find(concat!(stringify!($name), "\0"))) {
            Some(function) => {
                std::mem::transmute::<extern "C" fn(), unsafe extern "C" fn($($ty),*) $(-> $result)?>(function)($($arg),*)
            }
            None => Default::default(),
        }
    }};
}

/// Defines Fortran routines, each as `symbol => c_function(parameters) -> result;`.
macro_rules! routines {
    ($($symbol:ident => $name:ident($($arg:ident: $ty:ty),*) $(-> $result:ty)?;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $symbol($($arg: $ty),*) $(-> $result)? {
            // SAFETY: the row repeats the C declaration, whose rules the program must keep.
            unsafe {
                $crate::forward::call!($name($(
                    $crate::forward::Argument::to_c($arg) => <$ty as $crate::forward::Argument>::C
                ),*) $(-> $result)?)
            }
        }
    )*};
}

pub(crate) use {call, routines};

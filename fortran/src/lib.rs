//! libfGL: IRIX's Fortran binding of OpenGL, in gfortran's calling convention.
//!
//! Each routine forwards to the C function of whichever GL the program is linked with.
//!
//! - `forward` finds that function and turns Fortran's references into C's values.
//! - `generated` lists a routine for each GL command.
//! - `context` has the routines for the calls of `relicgl.h`.
//! - `strings` has the routines that take or return `CHARACTER` data.
#![allow(non_snake_case, reason = "programs link it as -lfGL")]
#![cfg(unix)]

mod context;
mod forward;
mod generated;
mod shaders;
mod strings;

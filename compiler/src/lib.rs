//! GLSL 1.10 and 1.20, and ARB assembly programs, as WGSL functions for relicgl's engine. It needs no device.
//!
//! ```text
//! glsl ──▶ link ──┐          ┌──▶ wgsl     for drawing
//!                 ├──▶ ir ───┤
//!          arb ───┘          └──▶ machine  for selection, feedback and the raster position
//! ```
//!
//! ```
//! use relicgl_compiler::{Capacity, Port, StageKind, compile, link};
//!
//! let capacity = Capacity::default();
//! let source = b"uniform vec4 tint; void main() { gl_FragColor = gl_Color * tint; }";
//! let shader = compile(StageKind::Fragment, source, &capacity).result.unwrap();
//! let program = link(&[&shader], &Default::default(), &capacity).result.unwrap();
//! assert_eq!(program.uniforms[0].name, "tint");
//! assert!(program.fragment.unwrap().inputs.contains(Port::Color));
//! ```
//!
//! [`Stage::wgsl`] says what the WGSL declares, and what the engine must supply.

#![forbid(unsafe_code)]
#![cfg_attr(not(feature = "compile"), allow(dead_code, reason = "nothing makes a program"))]

#[cfg(not(feature = "compile"))]
mod absent;
#[cfg(feature = "compile")]
mod arb;
mod assembled;
#[cfg(feature = "compile")]
mod glsl;
mod ir;
pub mod limits;
#[cfg(feature = "compile")]
mod link;
mod log;
mod machine;
mod operation;
mod port;
mod program;
mod stack;
mod state;
mod types;
#[cfg(feature = "compile")]
mod wgsl;

#[cfg(not(feature = "compile"))]
pub use absent::{Shader, assemble, compile, link};
#[cfg(feature = "compile")]
pub use arb::assemble;
pub use assembled::{Assembled, AssemblyError, Counts};
#[cfg(feature = "compile")]
pub use glsl::{Shader, compile};
pub use limits::Capacity;
#[cfg(feature = "compile")]
pub use link::link;
pub use log::Outcome;
pub use machine::{Machine, Surroundings};
pub use port::{Port, PortSet, StageKind};
pub use program::{Attribute, Program, Row, Sampler, Stage, Uniform};
pub use state::{Color, Matrix, StateRow, StateVector};
pub use types::{Basic, Dimensions, SamplerKind, Scalar, Shape};

/// What must stand before all declarations of a module that has a fragment stage. GLSL leaves derivatives
/// undefined where control flow is not uniform, and WGSL would refuse them.
pub const DIRECTIVES: &str = "diagnostic(off, derivative_uniformity);\n";

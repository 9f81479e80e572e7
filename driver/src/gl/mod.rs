//! From C's numbers and pointers to the library's commands.
//!
//! Each generated entry point calls the library, or where its arguments need more work, a method of
//! `GlContext` in the file of its family.
//!
//! | module | job |
//! |---|---|
//! | `dispatch` | running a command on the current context; finding commands by name |
//! | `arguments`, `parameters` | tokens and counts; the numbers of parameters and queries |
//! | `coded_textures` | compressed and paletted textures |
//! | `pixel_memory` | images in the program's memory or in a buffer object |
//! | `arrays`, `assembly`, `buffers`, `evaluators`, `framebuffers`, `objects`, `pixels`, `queries`, `selection`, `shaders`, `state`, `textures` | the families |

mod arguments;
mod arrays;
mod assembly;
mod buffers;
mod coded_textures;
mod dispatch;
mod evaluators;
mod framebuffers;
mod objects;
mod parameters;
mod pixel_memory;
mod pixels;
mod queries;
mod selection;
mod shaders;
mod state;
mod textures;

pub use arguments::arg;
use dispatch::Compiled;
#[cfg(x11)]
pub use dispatch::proc_address;
pub use dispatch::{Table, compiled, entry_point, immediate, quick, stand_in};
pub(crate) use dispatch::{entry_points, stand_ins};

use crate::pointer;
pub use crate::pointer::{In, Out};

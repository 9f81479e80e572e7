//! The GLX rendering command for `DrawArrays`, for X servers, proxies and capture tools.
//!
//! - [`Encoder`] turns client arrays into a command's bytes.
//! - [`Decoder`] checks untrusted bytes and gives a [`Command`], which borrows the vertex data and
//!   can [draw](Command::draw) itself. A fault is a [`DecodeError`] with its offset.
//! - [`Command::split`] and [`Joiner`] go to and from [`RenderLarge`] requests.
//!
//! ```
//! use relicgl::wire::{ByteOrder, Decoder, Encoder};
//! use relicgl::{Array, ClientArray, ClientArrays, Context, Mode};
//!
//! let corners = [[-1_i16, -1], [3, -1], [-1, 3]];
//! let mut arrays = ClientArrays::new();
//! arrays.vertex_pointer(Array::new(&corners))?;
//! arrays.enable(ClientArray::Vertex);
//! let bytes = Encoder::new(ByteOrder::Big).encode(&arrays, Mode::Triangles, 0, 3)?;
//!
//! let mut gl = Context::headless(8, 8)?;
//! Decoder::new(ByteOrder::Big).decode(&bytes)?.draw(&mut gl)?;
//! assert_eq!(gl.image()?.pixel(4, 4), [255; 4]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod command;
mod decode;
mod encode;
mod error;
mod fields;
mod large;
mod layout;

pub use command::Command;
pub use decode::Decoder;
pub use encode::Encoder;
pub use error::{DecodeError, Fault};
pub use fields::{ByteOrder, Form, Opcode};
pub use large::{Joiner, RenderLarge};
pub use layout::{ArrayInfo, DataOrder};

/// The length of the longest command that is encoded, decoded or joined: 256 MiB.
pub const MAX_COMMAND_BYTES: usize = 256 << 20;

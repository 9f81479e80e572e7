//! Client arrays: how a program describes them, and how they become vertex buffers.
//!
//! - `scalar`: component types; `format`: an element's format and its typed conversion loops
//! - `data`: the memory behind an array; `buffer`: buffer objects; `array`: one array; `indices`
//! - `client`: the client state, with `generic` attributes, and `interleaved` and `query` for its tables
//! - `readers`: the quick way for `ArrayElement` from C
//! - `streams`: arrays as vertex buffer layouts; `cache`: the elements that stay on the GPU, known
//!   by their `identity`

mod array;
pub(crate) mod buffer;
pub(crate) mod cache;
mod client;
mod data;
mod format;
mod generic;
pub(crate) mod identity;
mod indices;
mod interleaved;
mod query;
mod readers;
mod scalar;
pub(crate) mod streams;

pub use array::Array;
pub(crate) use array::{Source, Sources};
pub use buffer::BufferBytes;
pub use client::ClientArrays;
pub(crate) use client::{SavedClient, VertexArray};
pub(crate) use data::Bytes;
pub use data::{AddressSpace, ArrayData};
pub(crate) use format::Format;
pub use indices::Indices;
pub(crate) use indices::{Elements, IndexList};
pub use query::ArrayParam;
pub(crate) use readers::Readers;
pub use scalar::{Element, Scalar};
pub(crate) use scalar::{normalized_vector, plain_vector};

//! Tokens for display lists, buffer objects and occlusion queries.

use super::token_enums;
use crate::token;

bitflags::bitflags! {
    /// What a program will do with a mapped range of a buffer object.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct MapAccess: u32 {
        /// `GL_MAP_READ_BIT`
        const READ = token::MAP_READ_BIT;
        /// `GL_MAP_WRITE_BIT`
        const WRITE = token::MAP_WRITE_BIT;
        /// `GL_MAP_INVALIDATE_RANGE_BIT`
        const INVALIDATE_RANGE = token::MAP_INVALIDATE_RANGE_BIT;
        /// `GL_MAP_INVALIDATE_BUFFER_BIT`
        const INVALIDATE_BUFFER = token::MAP_INVALIDATE_BUFFER_BIT;
        /// `GL_MAP_FLUSH_EXPLICIT_BIT`
        const FLUSH_EXPLICIT = token::MAP_FLUSH_EXPLICIT_BIT;
        /// `GL_MAP_UNSYNCHRONIZED_BIT`
        const UNSYNCHRONIZED = token::MAP_UNSYNCHRONIZED_BIT;
    }
}

token_enums! {
    /// Whether commands also run while a display list takes them.
    pub enum ListMode("list mode") {
        Compile = COMPILE, CompileAndExecute = COMPILE_AND_EXECUTE,
    }

    /// Where a buffer object is bound.
    pub enum BufferTarget("buffer target") {
        Array = ARRAY_BUFFER, ElementArray = ELEMENT_ARRAY_BUFFER, PixelPack = PIXEL_PACK_BUFFER_ARB,
        PixelUnpack = PIXEL_UNPACK_BUFFER_ARB,
    }

    /// How a buffer object will be used.
    pub enum BufferUsage("buffer usage") {
        StreamDraw = STREAM_DRAW, StreamRead = STREAM_READ, StreamCopy = STREAM_COPY,
        StaticDraw = STATIC_DRAW, StaticRead = STATIC_READ, StaticCopy = STATIC_COPY,
        DynamicDraw = DYNAMIC_DRAW, DynamicRead = DYNAMIC_READ, DynamicCopy = DYNAMIC_COPY,
    }

    /// What a program will do with a mapped buffer object.
    pub enum BufferAccess("buffer access") {
        ReadOnly = READ_ONLY, WriteOnly = WRITE_ONLY, ReadWrite = READ_WRITE,
    }

    /// What to read of a buffer object.
    pub enum BufferParam("buffer parameter") {
        Size = BUFFER_SIZE, Usage = BUFFER_USAGE, Access = BUFFER_ACCESS, Mapped = BUFFER_MAPPED,
    }

    /// What a query object counts.
    pub enum QueryTarget("query target") {
        SamplesPassed = SAMPLES_PASSED,
    }

    /// What to read of a query target.
    pub enum QueryParam("query parameter") {
        CurrentQuery = CURRENT_QUERY, CounterBits = QUERY_COUNTER_BITS,
    }

    /// What to read of a query object.
    pub enum QueryObjectParam("query object parameter") {
        Result = QUERY_RESULT, ResultAvailable = QUERY_RESULT_AVAILABLE,
    }
}

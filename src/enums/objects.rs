//! Tokens for display lists, buffer objects and occlusion queries.

use super::token_enums;

token_enums! {
    /// Whether commands also run while a display list takes them.
    pub enum ListMode("list mode") {
        Compile = COMPILE, CompileAndExecute = COMPILE_AND_EXECUTE,
    }

    /// Where a buffer object is bound.
    pub enum BufferTarget("buffer target") {
        Array = ARRAY_BUFFER, ElementArray = ELEMENT_ARRAY_BUFFER,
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

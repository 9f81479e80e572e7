//! What a shader may take. Text past a limit is refused, with the limit in the log.

/// A browser has a stack of about a megabyte, and no thread with a deeper one. WGSL promises it 8 KiB of variables,
/// which padding and the fixed stages take a part of.
const IS_BROWSER: bool = cfg!(target_arch = "wasm32");

/// Bytes in a shader or an assembly program.
pub const SOURCE_BYTES: usize = 1 << 20;
/// Bytes in a name or a number.
pub const TOKEN_BYTES: usize = 1024;
/// Bytes of tokens that macros may give or take as arguments, in one shader.
pub const EXPANSION_BYTES: usize = 1 << 20;
/// Brackets, statements, conditionals or macro arguments within one another.
pub const NESTING: usize = if IS_BROWSER { 40 } else { 100 };
/// Operators that take one another's results, as in a long sum.
pub const EXPRESSION_HEIGHT: u32 = if IS_BROWSER { 120 } else { 1000 };
/// The same with statements, counted on through calls.
pub const CALL_HEIGHT: u32 = if IS_BROWSER { 240 } else { 4000 };
/// Structures and arrays within one another.
pub const TYPE_DEPTH: u32 = 12;
/// Fields of a structure, parameters of a function, or functions of one name.
pub const MEMBERS: usize = 255;
/// Numbers in one value.
pub const TYPE_COMPONENTS: usize = 1 << 16;
/// Numbers in all the variables of a stage, and in all its constant arrays and structures.
pub const STAGE_COMPONENTS: usize = if IS_BROWSER { 1280 } else { 1 << 17 };
/// Numbers that are worked out while one shader compiles.
pub const FOLDED_COMPONENTS: usize = 1 << 22;
/// Operations in a stage, once every call is replaced by its function as GPUs' compilers do.
pub const OPERATIONS: u64 = 1 << 18;
/// Operations for one vertex on the CPU. After these its outputs are taken as they are.
pub const STEPS: usize = 1 << 22;

/// Light sources.
pub const LIGHTS: u8 = 8;
/// User clip planes.
pub const CLIP_PLANES: u8 = 6;
/// Texture units, sets of texture coordinates, and the samplers of a program.
pub const TEXTURE_UNITS: u8 = 8;
/// Generic vertex attributes, and all the attributes that a stage reads.
pub const ATTRIBUTES: u8 = 16;
/// The most that [`Capacity::varying_rows`] can be.
pub const VARYING_ROWS: u8 = 16;
/// The most that [`Capacity::draw_buffers`] can be.
pub const DRAW_BUFFERS: u8 = 8;

/// Instructions in an assembly program.
pub const INSTRUCTIONS: usize = 4096;
/// Its temporaries.
pub const TEMPORARIES: usize = 256;
/// Its address registers.
pub const ADDRESS_REGISTERS: usize = 1;
/// Its parameter bindings.
pub const PARAMETERS: usize = 1024;
/// Environment parameters, and local ones.
pub const PROGRAM_PARAMETERS: usize = 1024;
/// Program matrices.
pub const PROGRAM_MATRICES: u8 = 8;

/// The limits that depend on the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capacity {
    /// Rows of four floats for varyings and texture coordinates. Colours and the fog coordinate take none.
    pub varying_rows: u8,
    /// Rows in the block of uniforms.
    pub uniform_rows: usize,
    /// Elements of `gl_FragData`.
    pub draw_buffers: u8,
}

impl Default for Capacity {
    /// What baseline WebGPU allows.
    fn default() -> Self {
        Self { varying_rows: 8, uniform_rows: 4096, draw_buffers: 4 }
    }
}

impl Capacity {
    /// The numbers in one stage's uniforms. As vectors of four, two stages' leave a quarter of the block
    /// for GL's state.
    pub fn uniform_components(&self) -> usize {
        self.uniform_rows / 8 * 3 * 4
    }
}

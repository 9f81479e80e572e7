//! The limits of this implementation. A later release may raise one.
//!
//! A device may lower the sides of textures and framebuffers, and [`IMAGE_BYTES`]. See
//! [`largest_side`](crate::Device::largest_side). The others are the same on every adapter.

/// Light sources.
pub const LIGHTS: usize = 8;
/// User clip planes.
pub const CLIP_PLANES: usize = 6;
/// Generic vertex attributes.
pub const VERTEX_ATTRIBS: usize = 16;
/// Texture units.
pub const TEXTURE_UNITS: usize = 8;
/// Texels along a side of a 1D, 2D or rectangle texture, without its border.
pub const TEXTURE_SIZE: u32 = 16384;
/// Texels along a side of a 3D texture, without its border.
pub const TEXTURE_3D_SIZE: u32 = 2048;
/// Texels along a side of a cube map face, without its border.
pub const CUBE_MAP_SIZE: u32 = TEXTURE_SIZE;
/// Bytes in one image of a texture, or in a renderbuffer.
pub const IMAGE_BYTES: u64 = 1 << 30;
/// The largest level-of-detail bias, either way.
pub const LOD_BIAS: f32 = 15.0;
/// The largest degree of anisotropic filtering.
pub const ANISOTROPY: f32 = 16.0;
/// Pixels along a side of a framebuffer or viewport.
pub const FRAMEBUFFER_SIZE: u32 = TEXTURE_SIZE;
/// Pixels along a side of an image that is drawn or copied.
pub const IMAGE_SIZE: u32 = 32768;
/// Pixels in an image that is drawn.
pub const IMAGE_PIXELS: u64 = 1 << 26;
/// Samples in each pixel of a multisampled framebuffer.
pub const SAMPLES: u32 = 4;
/// Colour attachments of a framebuffer object.
pub const COLOR_ATTACHMENTS: usize = 4;
/// Colour buffers that one draw can go to.
pub const DRAW_BUFFERS: usize = 4;
/// Entries in a colour-index palette.
pub const PALETTE_SIZE: usize = 256;
/// The largest point, in pixels.
pub const POINT_SIZE: f32 = 255.0;
/// The widest line, in pixels.
pub const LINE_WIDTH: f32 = 255.0;
/// Matrices on each matrix stack.
pub const MATRIX_STACK_DEPTH: usize = 32;
/// Entries on the attribute stack, and on the client attribute stack.
pub const ATTRIB_STACK_DEPTH: usize = 16;
/// Names on the selection stack.
pub const NAME_STACK_DEPTH: usize = 64;
/// Display lists that call each other; deeper calls are ignored.
pub const LIST_NESTING: usize = 64;
/// Control points along an evaluator's axis.
pub const EVAL_ORDER: usize = 30;
/// Points in an evaluator mesh.
pub const EVAL_MESH_POINTS: u64 = 1 << 24;
/// Entries in a pixel map.
pub const PIXEL_MAP_SIZE: usize = 256;
/// Bytes in a buffer object.
pub const BUFFER_SIZE: usize = 1 << 31;

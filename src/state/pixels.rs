//! How images lie in client memory, and what happens to pixels on their way.

use glam::Vec4;

use super::table::{COUNTING, Rule, parameters};
use crate::{ColorBuffer, PixelMap};

/// The store modes of one direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Store {
    pub swap_bytes: bool,
    pub lsb_first: bool,
    pub row_length: usize,
    pub image_height: usize,
    /// Pixels, rows and images.
    pub skip: [usize; 3],
    pub alignment: usize,
}

impl Default for Store {
    fn default() -> Self {
        Self {
            swap_bytes: false,
            lsb_first: false,
            row_length: 0,
            image_height: 0,
            skip: [0; 3],
            alignment: 4,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stores {
    pub pack: Store,
    pub unpack: Store,
}

const ALIGNMENT: Rule = Rule::Integer(|bytes| [1, 2, 4, 8].contains(&bytes), "1, 2, 4 or 8");

parameters! {
    /// How images lie in client memory: `Pack` when GL writes them, `Unpack` when it reads them.
    pub enum StoreParam("pixel store parameter") for stores: Stores {
        PackSwapBytes = PACK_SWAP_BYTES: stores.pack.swap_bytes, Rule::Any;
        PackLsbFirst = PACK_LSB_FIRST: stores.pack.lsb_first, Rule::Any;
        PackRowLength = PACK_ROW_LENGTH: stores.pack.row_length, COUNTING;
        PackImageHeight = PACK_IMAGE_HEIGHT: stores.pack.image_height, COUNTING;
        PackSkipPixels = PACK_SKIP_PIXELS: stores.pack.skip[0], COUNTING;
        PackSkipRows = PACK_SKIP_ROWS: stores.pack.skip[1], COUNTING;
        PackSkipImages = PACK_SKIP_IMAGES: stores.pack.skip[2], COUNTING;
        PackAlignment = PACK_ALIGNMENT: stores.pack.alignment, ALIGNMENT;
        UnpackSwapBytes = UNPACK_SWAP_BYTES: stores.unpack.swap_bytes, Rule::Any;
        UnpackLsbFirst = UNPACK_LSB_FIRST: stores.unpack.lsb_first, Rule::Any;
        UnpackRowLength = UNPACK_ROW_LENGTH: stores.unpack.row_length, COUNTING;
        UnpackImageHeight = UNPACK_IMAGE_HEIGHT: stores.unpack.image_height, COUNTING;
        UnpackSkipPixels = UNPACK_SKIP_PIXELS: stores.unpack.skip[0], COUNTING;
        UnpackSkipRows = UNPACK_SKIP_ROWS: stores.unpack.skip[1], COUNTING;
        UnpackSkipImages = UNPACK_SKIP_IMAGES: stores.unpack.skip[2], COUNTING;
        UnpackAlignment = UNPACK_ALIGNMENT: stores.unpack.alignment, ALIGNMENT;
    }
}

#[derive(Clone, Copy)]
pub(crate) struct PixelMode {
    pub map_color: bool,
    pub map_stencil: bool,
    pub index_shift: i32,
    pub index_offset: i32,
    pub color_scale: Vec4,
    pub color_bias: Vec4,
    pub depth_scale: f32,
    pub depth_bias: f32,
    pub zoom: [f32; 2],
    pub read_buffer: ColorBuffer,
}

parameters! {
    /// A parameter of pixel transfer.
    pub enum TransferParam("pixel transfer parameter") for mode: PixelMode {
        MapColor = MAP_COLOR: mode.map_color, Rule::Any;
        MapStencil = MAP_STENCIL: mode.map_stencil, Rule::Any;
        IndexShift = INDEX_SHIFT: mode.index_shift, Rule::Any;
        IndexOffset = INDEX_OFFSET: mode.index_offset, Rule::Any;
        RedScale = RED_SCALE: mode.color_scale[0], Rule::Any;
        GreenScale = GREEN_SCALE: mode.color_scale[1], Rule::Any;
        BlueScale = BLUE_SCALE: mode.color_scale[2], Rule::Any;
        AlphaScale = ALPHA_SCALE: mode.color_scale[3], Rule::Any;
        DepthScale = DEPTH_SCALE: mode.depth_scale, Rule::Any;
        RedBias = RED_BIAS: mode.color_bias[0], Rule::Any;
        GreenBias = GREEN_BIAS: mode.color_bias[1], Rule::Any;
        BlueBias = BLUE_BIAS: mode.color_bias[2], Rule::Any;
        AlphaBias = ALPHA_BIAS: mode.color_bias[3], Rule::Any;
        DepthBias = DEPTH_BIAS: mode.depth_bias, Rule::Any;
    }
}

impl PixelMode {
    pub fn new(read_buffer: ColorBuffer) -> Self {
        Self {
            map_color: false,
            map_stencil: false,
            index_shift: 0,
            index_offset: 0,
            color_scale: Vec4::ONE,
            color_bias: Vec4::ZERO,
            depth_scale: 1.0,
            depth_bias: 0.0,
            zoom: [1.0; 2],
            read_buffer,
        }
    }
}

/// The look-up tables of pixel transfer. None is empty.
pub(crate) struct PixelMaps(pub [Vec<f32>; PixelMap::ALL.len()]);

impl Default for PixelMaps {
    fn default() -> Self {
        Self(std::array::from_fn(|_| vec![0.0]))
    }
}

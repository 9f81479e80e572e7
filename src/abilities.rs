//! What a device can do, as far as GL's limits and formats depend on it.

use crate::pixel::Storage;
use crate::record::key::Outputs;
use crate::texture::ColorFormat;
use crate::{Error, InternalFormat, Result, TextureTarget};

/// Copies to and from the GPU start each row on a multiple of this many bytes.
const ROW_ALIGNMENT: u64 = 256;

#[derive(Clone, Copy)]
pub(crate) struct Abilities {
    pub largest_side: u32,
    pub largest_3d_side: u32,
    /// The bytes of one image, each of which must fit a buffer.
    pub largest_image: u64,
    /// It samples S3TC's blocks as they are.
    pub takes_blocks: bool,
    /// It can sample and draw into `Storage::Shorts`.
    pub has_shorts: bool,
    /// These two are of `Storage::Floats`.
    pub filters_floats: bool,
    pub blends_floats: bool,
    /// The colour attachments of one pass, and their bytes for a sample.
    pub attachments: u32,
    pub attachment_bytes: u32,
    pub programs: relicgl_compiler::Capacity,
}

impl Abilities {
    pub fn side_of(&self, target: TextureTarget) -> u32 {
        if target == TextureTarget::Texture3D { self.largest_3d_side } else { self.largest_side }
    }

    /// What holds images of `format`, with no less than its precision.
    pub fn storage_of(&self, format: InternalFormat) -> Storage {
        match format.storage() {
            Storage::Shorts if !self.has_shorts => Storage::Floats,
            storage => storage,
        }
    }

    /// Fails if an image of `size`, with so many `words` for each texel, takes too much memory.
    pub fn check_image(&self, [width, height, depth]: [u32; 3], words: u32) -> Result<()> {
        let row = (u64::from(width) * u64::from(words) * 4).next_multiple_of(ROW_ALIGNMENT);
        let fits = row.saturating_mul(u64::from(height) * u64::from(depth)) <= self.largest_image;
        if fits { Ok(()) } else { Err(Error::OutOfMemory("an image of this size and format")) }
    }

    pub fn draws_into(&self, format: ColorFormat, is_multisampled: bool) -> bool {
        format.storage != Storage::Floats || format.is_float && self.blends_floats && !is_multisampled
    }

    /// Whether one pass can have these colour buffers, and so many `more` of up to 16 bits to a component.
    pub fn has_room_for(&self, outputs: Outputs, more: u32) -> bool {
        // WebGPU counts bytes as a tiled GPU holds them while it draws.
        let bytes: u32 = outputs.iter().map(|(_, storage)| 4 * storage.words().max(2)).sum();
        outputs.locations() as u32 + more <= self.attachments && bytes + 8 * more <= self.attachment_bytes
    }
}

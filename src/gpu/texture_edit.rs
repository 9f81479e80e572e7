//! Changes to texels, in the encoder's order, unlike a write through the queue.

use wgpu::CommandEncoder;

use super::kernels::Kernels;
use super::pickup::copy_to_texture;
use super::streaming::{Staged, Streaming};
use super::textures::Textures;
use super::{Gpu, WORD, extent, mipmaps, padded, rows_in, texel_at};
use crate::Result;
use crate::record::TextureEdit;
use crate::record::pixels::Region;
use crate::record::resource::{ResidentTexture, Upload};

pub(super) struct Editor<'a> {
    pub gpu: &'a Gpu,
    pub encoder: &'a mut CommandEncoder,
    pub textures: &'a mut Textures,
    pub streaming: &'a mut Streaming,
    pub kernels: &'a mut Kernels,
}

impl Editor<'_> {
    pub fn apply(&mut self, edit: &TextureEdit) -> Result<()> {
        match edit {
            TextureEdit::Update(texture, upload) => self.update(texture, upload),
            TextureEdit::Copy(source, Region { texture, level, origin, .. }) => {
                let texture = self.texture(texture)?;
                copy_to_texture(
                    self.gpu,
                    self.encoder,
                    (self.kernels, self.textures),
                    source,
                    (&texture, *level, *origin),
                )
            }
            TextureEdit::Move { from, to } => {
                let (source, destination) = (self.texture(&from.texture)?, self.texture(&to.texture)?);
                self.encoder.copy_texture_to_texture(
                    texel_at(&source, from.level, from.origin),
                    texel_at(&destination, to.level, to.origin),
                    extent(from.size),
                );
                Ok(())
            }
            TextureEdit::Mipmaps { levels, is_depth } => {
                mipmaps::generate(self.gpu, self.encoder, (self.kernels, self.textures), levels, *is_depth)
            }
        }
    }

    fn texture(&mut self, resident: &ResidentTexture) -> Result<wgpu::Texture> {
        Ok(self.textures.view(self.gpu, resident)?.texture().clone())
    }

    fn update(&mut self, resident: &ResidentTexture, upload: &Upload) -> Result<()> {
        let (texture, [width, height, depth]) = (self.texture(resident)?, upload.size);
        let width = width * resident.storage.words();
        let pitch = padded(width);
        let Staged { buffer, offset, mut memory } =
            self.streaming.stage(self.gpu, (pitch * height * depth * WORD) as usize)?;
        for (start, n) in (0..).step_by((pitch * WORD) as usize).zip(0..height * depth) {
            let first =
                upload.first + ((n / height * upload.extent[1] + n % height) * upload.extent[0]) as usize;
            let row = upload.texels[first..][..width as usize].as_flattened();
            memory.slice(start..start + row.len()).copy_from_slice(row);
        }
        let destination = texel_at(&texture, upload.level, upload.origin);
        self.encoder.copy_buffer_to_texture(
            rows_in(&buffer, offset, pitch, height),
            destination,
            extent(upload.size),
        );
        self.textures.count_upload(upload, resident.storage);
        Ok(())
    }
}

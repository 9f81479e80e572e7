//! Changes to texels, in the encoder's order, unlike a write through the queue.

use wgpu::CommandEncoder;

use super::kernels::{Kernel, Kernels};
use super::pickup::copy_to_texture;
use super::streaming::{Staged, Streaming};
use super::textures::Textures;
use super::{Gpu, WORD, extent, padded, rows_in, texel_at};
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

/// Where a mipmap level lies among the words of the scratch buffer.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Level {
    size: [u32; 3],
    first: u32,
    pitch: u32,
    padding: [u32; 3],
}

impl Level {
    fn rows(self, buffer: &wgpu::Buffer) -> wgpu::TexelCopyBufferInfo<'_> {
        rows_in(buffer, (self.first * WORD).into(), self.pitch, self.size[1])
    }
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
            TextureEdit::Mipmaps { levels, is_depth } => self.generate(levels, *is_depth),
        }
    }

    fn texture(&mut self, resident: &ResidentTexture) -> Result<wgpu::Texture> {
        Ok(self.textures.view(self.gpu, resident)?.texture().clone())
    }

    fn update(&mut self, resident: &ResidentTexture, upload: &Upload) -> Result<()> {
        let (texture, [width, height, depth]) = (self.texture(resident)?, upload.size);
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
        self.textures.count_upload(upload);
        Ok(())
    }

    /// All levels are made in one buffer by one pass, which costs the CPU far less than a pass for each.
    fn generate(&mut self, regions: &[Region], depth: bool) -> Result<()> {
        let mut end = 0;
        let place = |&Region { size: size @ [width, height, slices], .. }: &Region| {
            let level = Level { size, first: end, pitch: padded(width), padding: [0; 3] };
            // Direct3D wants a copy to start on a multiple of 512 bytes.
            end += (level.pitch * height * slices).next_multiple_of(512 / WORD);
            level
        };
        let levels: Vec<_> = regions.iter().map(place).collect();
        let scratch = self.kernels.scratch(self.gpu, (end * WORD) as usize)?;
        let textures =
            regions.iter().map(|region| self.texture(&region.texture)).collect::<Result<Vec<_>>>()?;
        let start = |n: usize| texel_at(&textures[n], regions[n].level, regions[n].origin);
        self.encoder.copy_texture_to_buffer(start(0), levels[0].rows(&scratch), extent(levels[0].size));
        let mut pass = self.encoder.begin_compute_pass(&Default::default());
        let kernel = Kernel::Halve { depth, solid: levels[0].size[2] > 1 };
        for pair in levels.windows(2) {
            self.kernels.dispatch(
                self.gpu,
                &mut pass,
                kernel,
                &[],
                &[bytemuck::cast_slice(pair)],
                pair[1].size,
            )?;
        }
        drop(pass);
        for (n, level) in levels.iter().enumerate().skip(1) {
            self.encoder.copy_buffer_to_texture(level.rows(&scratch), start(n), extent(level.size));
        }
        Ok(())
    }
}

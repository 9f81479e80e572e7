//! Textures, samplers, and the bind groups of both.

use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;

use super::streaming::{Staged, Streaming};
use super::{COLOR_FORMAT, Gpu, convert, extent, make_room, texel_at};
use crate::limits::TEXTURE_UNITS;
use crate::record::TextureSet;
use crate::record::resource::{ResidentTexture, Sampler, Upload};
use crate::sync::lock;
use crate::{Result, TextureTarget};

/// Vulkan promises only 4,000 samplers, and each group can keep four alive.
const MAX_SAMPLERS: usize = 256;
const MAX_GROUPS: usize = 8192;
/// Bytes of new textures between sweeps, and what a small image counts as.
const SWEEP_BYTES: usize = 1 << 20;
const LEAST_COUNTED: usize = 64 << 10;
const TEXEL: u32 = 4;

pub(super) type Targets = [Option<TextureTarget>; TEXTURE_UNITS];
type GroupKey = [Option<(u64, Sampler)>; TEXTURE_UNITS];

#[derive(Default)]
pub(super) struct Textures {
    layouts: FxHashMap<Targets, wgpu::BindGroupLayout>,
    samplers: FxHashMap<Sampler, wgpu::Sampler>,
    groups: FxHashMap<GroupKey, (wgpu::BindGroup, Vec<Weak<ResidentTexture>>)>,
    /// Bytes of new textures since the groups of dead ones were dropped.
    unswept: usize,
    /// Bytes that statistics have not counted yet.
    uploaded: u64,
}

/// Where an upload's part lies among its texels.
fn layout_of(upload: &Upload) -> wgpu::TexelCopyBufferLayout {
    let [width, height] = [0, 1].map(|axis| upload.size[axis] + 2 * upload.margin[axis]);
    let [x, y, z] = upload.margin;
    wgpu::TexelCopyBufferLayout {
        offset: (((z * height + y) * width + x) * TEXEL).into(),
        bytes_per_row: Some(width * TEXEL),
        rows_per_image: Some(height),
    }
}

pub(super) fn layout(gpu: &Gpu, targets: Targets) -> wgpu::BindGroupLayout {
    let bindings = (0..).zip(targets).filter_map(|(unit, target)| {
        let (sample_type, view_dimension) =
            (wgpu::TextureSampleType::Float { filterable: true }, convert::view_dimension(target?));
        let texture = wgpu::BindingType::Texture { sample_type, view_dimension, multisampled: false };
        Some([
            (2 * unit, texture),
            (2 * unit + 1, wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering)),
        ])
    });
    gpu.bind_group_layout(wgpu::ShaderStages::FRAGMENT, bindings.flatten())
}

impl Textures {
    /// The GPU's copy of a texture, made at first use.
    pub fn view<'a>(&mut self, gpu: &Gpu, resident: &'a ResidentTexture) -> Result<&'a wgpu::TextureView> {
        resident.backing.get_or_create(|| {
            use wgpu::TextureUsages as Usage;
            let dimension = convert::view_dimension(resident.target);
            let descriptor = wgpu::TextureDescriptor {
                label: Some("texture"),
                size: extent(resident.size),
                mip_level_count: resident.levels,
                sample_count: 1,
                dimension: dimension.compatible_texture_dimension(),
                format: COLOR_FORMAT,
                usage: Usage::TEXTURE_BINDING | Usage::COPY_DST | Usage::COPY_SRC,
                view_formats: &[],
                texture_binding_view_dimension: Some(dimension),
            };
            let texture = gpu
                .allocate("a texture on the device", |device| device.create_texture(&descriptor))
                .inspect_err(|_| self.sweep())?;
            for upload in std::mem::take(&mut *lock(&resident.contents)) {
                let (destination, texels) =
                    (texel_at(&texture, upload.level, upload.origin), upload.texels.as_flattened());
                gpu.queue.write_texture(destination, texels, layout_of(&upload), extent(upload.size));
                self.uploaded += texels.len() as u64;
                self.unswept += texels.len().max(LEAST_COUNTED);
            }
            if self.unswept >= SWEEP_BYTES {
                self.sweep();
            }
            Ok(texture.create_view(&wgpu::TextureViewDescriptor {
                dimension: Some(dimension),
                ..Default::default()
            }))
        })
    }

    /// The bytes uploaded since this was last asked.
    pub fn take_uploaded(&mut self) -> u64 {
        std::mem::take(&mut self.uploaded)
    }

    /// Groups keep their textures alive, so those of deleted textures go as new ones come.
    fn sweep(&mut self) {
        self.groups.retain(|_, (_, textures)| textures.iter().all(|texture| texture.strong_count() > 0));
        self.unswept = 0;
    }

    /// Changes texels in the encoder's order, unlike a write through the queue. The upload has no margin.
    pub fn update(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        streaming: &mut Streaming,
        resident: &ResidentTexture,
        upload: &Upload,
    ) -> Result<()> {
        let destination = texel_at(self.view(gpu, resident)?.texture(), upload.level, upload.origin);
        let [width, height, depth] = upload.size;
        let pitch = (width * TEXEL).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let Staged { buffer, offset, mut memory } =
            streaming.stage(gpu, (pitch * height * depth) as usize)?;
        for (start, row) in (0..).step_by(pitch as usize).zip(upload.texels.chunks_exact(width as usize)) {
            memory.slice(start..start + size_of_val(row)).copy_from_slice(row.as_flattened());
        }
        let layout =
            wgpu::TexelCopyBufferLayout { offset, bytes_per_row: Some(pitch), rows_per_image: Some(height) };
        let source = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_buffer_to_texture(source, destination, extent(upload.size));
        self.uploaded += size_of_val(&upload.texels[..]) as u64;
        Ok(())
    }

    pub fn group(&mut self, gpu: &Gpu, set: &TextureSet) -> Result<&wgpu::BindGroup> {
        let key = set.each_ref().map(|binding| binding.as_ref().map(|it| (it.texture.id, it.sampler)));
        if !self.groups.contains_key(&key) {
            if self.samplers.len() >= MAX_SAMPLERS {
                self.samplers.clear();
                self.groups.clear();
            }
            make_room(&mut self.groups, MAX_GROUPS);
            let entry = (
                self.create_group(gpu, set)?,
                set.iter().flatten().map(|it| Arc::downgrade(&it.texture)).collect(),
            );
            self.groups.insert(key, entry);
        }
        Ok(&self.groups[&key].0)
    }

    fn create_group(&mut self, gpu: &Gpu, set: &TextureSet) -> Result<wgpu::BindGroup> {
        let mut units = Vec::new();
        for (unit, binding) in (0..).zip(set).filter_map(|(unit, binding)| Some((unit, binding.as_ref()?))) {
            let view = self.view(gpu, &binding.texture)?;
            let sampler = self
                .samplers
                .entry(binding.sampler)
                .or_insert_with(|| gpu.device.create_sampler(&convert::sampler(&binding.sampler)));
            units.push((unit, view, sampler.clone()));
        }
        let resources = units.iter().flat_map(|(unit, view, sampler)| {
            [
                (2 * unit, wgpu::BindingResource::TextureView(view)),
                (2 * unit + 1, wgpu::BindingResource::Sampler(sampler)),
            ]
        });
        let targets = set.each_ref().map(|binding| binding.as_ref().map(|it| it.texture.target));
        Ok(gpu.bind_group(self.layouts.entry(targets).or_insert_with(|| layout(gpu, targets)), resources))
    }
}

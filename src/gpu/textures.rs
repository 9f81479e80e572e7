//! Textures, samplers, and the bind groups of both.

use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;

use super::{Gpu, Recent, WORD, convert, extent, recent, texel_at};
use crate::limits::TEXTURE_UNITS;
use crate::pixel::Storage;
use crate::record::TextureSet;
use crate::record::resource::{ResidentTexture, Sampler, Upload};
use crate::sync::lock;
use crate::{Result, TextureTarget};

/// Vulkan promises only 4,000 samplers, and each group can keep eight alive.
const MAX_SAMPLERS: usize = 256;
const MAX_GROUPS: usize = 8192;
/// Bytes of new textures between sweeps, and what a small image counts as.
const SWEEP_BYTES: usize = 1 << 20;
const LEAST_COUNTED: usize = 64 << 10;

/// For each unit its target, and whether its sampler may filter.
pub(super) type Targets = [Option<(TextureTarget, bool)>; TEXTURE_UNITS];
/// With whether vertices see the textures.
type GroupKey = ([Option<(u64, Sampler)>; TEXTURE_UNITS], bool);

pub(super) struct Textures {
    layouts: FxHashMap<(Targets, bool), wgpu::BindGroupLayout>,
    samplers: Recent<Sampler, wgpu::Sampler>,
    groups: Recent<GroupKey, (wgpu::BindGroup, Vec<Weak<ResidentTexture>>)>,
    /// Bytes of new textures since the groups of dead ones were dropped.
    unswept: usize,
    /// Bytes that statistics have not counted yet.
    uploaded: u64,
}

/// wgpu's DX12 backend takes slices to follow one another, whatever `rows_per_image` says. So where there are
/// rows between them, as of a border, each is written by itself.
fn write(gpu: &Gpu, texture: &wgpu::Texture, upload: &Upload) {
    let ([x, y, z], [width, height, depth], [pitch, rows]) = (upload.origin, upload.size, upload.extent);
    let together = if rows == height { depth.max(1) } else { 1 };
    for slice in (0..depth).step_by(together as usize) {
        let first = upload.first as u64 + u64::from(slice) * u64::from(rows * pitch);
        let (offset, bytes_per_row) = (first * u64::from(WORD), Some(pitch * WORD));
        gpu.queue.write_texture(
            texel_at(texture, upload.level, [x, y, z + slice]),
            upload.texels.as_flattened(),
            wgpu::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image: Some(height) },
            extent([width, height, together]),
        );
    }
}

impl Default for Textures {
    fn default() -> Self {
        let (samplers, groups) = (recent(MAX_SAMPLERS), recent(MAX_GROUPS));
        Self { layouts: FxHashMap::default(), samplers, groups, unswept: 0, uploaded: 0 }
    }
}

pub(super) fn layout(gpu: &Gpu, targets: Targets, for_vertices: bool) -> wgpu::BindGroupLayout {
    let bindings = (0..).zip(targets).filter_map(|(unit, target)| {
        let (target, filterable) = target?;
        let (sample_type, view_dimension) =
            (wgpu::TextureSampleType::Float { filterable }, convert::view_dimension(target));
        let texture = wgpu::BindingType::Texture { sample_type, view_dimension, multisampled: false };
        let sampler = if filterable {
            wgpu::SamplerBindingType::Filtering
        } else {
            wgpu::SamplerBindingType::NonFiltering
        };
        Some([(2 * unit, texture), (2 * unit + 1, wgpu::BindingType::Sampler(sampler))])
    });
    use wgpu::ShaderStages as Stages;
    gpu.bind_group_layout(
        if for_vertices { Stages::VERTEX_FRAGMENT | Stages::COMPUTE } else { Stages::FRAGMENT },
        bindings.flatten(),
    )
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
                format: convert::texture_format(resident.storage, resident.blocks),
                usage: Usage::TEXTURE_BINDING | Usage::COPY_DST | Usage::COPY_SRC,
                view_formats: &[],
                texture_binding_view_dimension: Some(dimension),
            };
            let texture = gpu
                .allocate("a texture on the device", |device| device.create_texture(&descriptor))
                .inspect_err(|_| self.sweep())?;
            for upload in std::mem::take(&mut *lock(&resident.contents)) {
                write(gpu, &texture, &upload);
                self.count_upload(&upload, resident.storage);
            }
            let texels: usize = resident.size.into_iter().map(|side| side as usize).product();
            self.unswept = self.unswept.saturating_add(
                texels.saturating_mul((resident.storage.words() * WORD) as usize).max(LEAST_COUNTED),
            );
            if self.unswept >= SWEEP_BYTES {
                self.sweep();
            }
            Ok(texture.create_view(&wgpu::TextureViewDescriptor {
                dimension: Some(dimension),
                ..Default::default()
            }))
        })
    }

    pub fn count_upload(&mut self, upload: &Upload, storage: Storage) {
        let words = upload.size.into_iter().chain([storage.words()]).map(u64::from).product::<u64>();
        // Blocks take fewer words than their texels.
        self.uploaded += words.min(upload.texels.len() as u64) * u64::from(WORD);
    }

    /// The bytes uploaded since this was last asked.
    pub fn take_uploaded(&mut self) -> u64 {
        std::mem::take(&mut self.uploaded)
    }

    /// Groups keep their textures alive, so those of deleted textures go as new ones come.
    fn sweep(&mut self) {
        self.drop_groups(|_, textures| textures.iter().any(|texture| texture.strong_count() == 0));
        self.unswept = 0;
    }

    fn drop_groups(&mut self, is_dropped: impl Fn(&GroupKey, &[Weak<ResidentTexture>]) -> bool) {
        let dropped = self.groups.iter().filter(|(key, (_, textures))| is_dropped(key, textures));
        for key in Vec::from_iter(dropped.map(|(key, _)| *key)) {
            self.groups.pop(&key);
        }
    }

    pub fn group(&mut self, gpu: &Gpu, set: &TextureSet, for_vertices: bool) -> Result<&wgpu::BindGroup> {
        let key = (
            set.each_ref().map(|binding| binding.as_ref().map(|it| (it.texture.id, it.sampler))),
            for_vertices,
        );
        if self.samplers.len() == MAX_SAMPLERS {
            key.0.iter().flatten().for_each(|(_, sampler)| _ = self.samplers.get(sampler));
        }
        if !self.groups.contains(&key) {
            let group = self.create_group(gpu, set, for_vertices)?;
            self.groups
                .put(key, (group, set.iter().flatten().map(|it| Arc::downgrade(&it.texture)).collect()));
        }
        Ok(&self.groups.get(&key).expect("it was there or has just been put").0)
    }

    fn sampler(&mut self, gpu: &Gpu, key: Sampler) -> wgpu::Sampler {
        self.samplers.get(&key).cloned().unwrap_or_else(|| {
            let sampler = gpu.device.create_sampler(&convert::sampler(&key));
            if let Some((evicted, _)) = self.samplers.push(key, sampler.clone()) {
                self.drop_groups(|(units, _), _| {
                    units.iter().flatten().any(|(_, sampler)| *sampler == evicted)
                });
            }
            sampler
        })
    }

    fn create_group(&mut self, gpu: &Gpu, set: &TextureSet, for_vertices: bool) -> Result<wgpu::BindGroup> {
        let mut units = Vec::new();
        for (unit, binding) in (0..).zip(set).filter_map(|(unit, binding)| Some((unit, binding.as_ref()?))) {
            units.push((unit, self.view(gpu, &binding.texture)?, self.sampler(gpu, binding.sampler)));
        }
        let resources = units.iter().flat_map(|(unit, view, sampler)| {
            [
                (2 * unit, wgpu::BindingResource::TextureView(view)),
                (2 * unit + 1, wgpu::BindingResource::Sampler(sampler)),
            ]
        });
        let filters_floats = gpu.device.features().contains(wgpu::Features::FLOAT32_FILTERABLE);
        let kind = |it: &ResidentTexture| (it.target, filters_floats || it.storage != Storage::Floats);
        let targets = set.each_ref().map(|binding| binding.as_ref().map(|it| kind(&it.texture)));
        Ok(gpu.bind_group(
            self.layouts.entry((targets, for_vertices)).or_insert_with(|| layout(gpu, targets, for_vertices)),
            resources,
        ))
    }
}

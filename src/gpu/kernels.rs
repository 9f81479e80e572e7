//! Compute shaders that write pixels as words, and the scratch buffer that they write to.
//!
//! Copies take the words on from there. So a texture needs no usage but copying, and any target,
//! level, face or slice is served alike.

use arrayvec::ArrayVec;
use rustc_hash::FxHashMap;
use wgpu::{BindingResource, BindingType, BufferUsages as Usage, TextureSampleType, TextureView};

use super::template::Definitions;
use super::{Gpu, convert};
use crate::Result;
use crate::limits::SAMPLES;
use crate::pixel::Storage;

const WHAT: &str = "moving pixels on the device";
/// The largest job of any kernel, and what each is aligned to.
const JOB_BYTES: usize = 32 + 1024;
const JOB_ALIGNMENT: usize = 256;
const PAGE_BYTES: usize = 32 << 10;
/// Submissions without use after which the scratch memory is given back.
const IDLE_SUBMISSIONS: u32 = 256;
/// Invocations along each side of a workgroup.
const GROUP_SIDE: u32 = 8;
/// Pixels along each side of the square that an invocation of `Kernel::Sum` does.
pub(super) const SUMMED_SIDE: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kernel {
    Pickup { words: Words, multisampled: bool, storage: Storage },
    Halve { depth: bool, solid: bool, storage: Storage },
    Sum { multisampled: bool },
}

/// A `Values`, without what goes into the job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Words {
    Color,
    ScaledColor,
    TransferredColor,
    Index,
    Stencil,
    Depth,
    DepthTexel,
    DepthStencilTexel,
}

/// A kernel's source, with the functions that load and store colours of `storage`.
fn with_storage(mut names: Definitions, storage: Storage, source: &str) -> String {
    names.define("WORDS", storage.words());
    names.flag("WIDE", storage.is_wide());
    names.flag("SRGB", storage == Storage::Srgb);
    match storage {
        Storage::Bytes | Storage::Srgb => names.flag("BYTES", true),
        Storage::Shorts => names.define("PAIRS", "unorm"),
        Storage::Halves => names.define("PAIRS", "float"),
        Storage::Floats => names.flag("FLOATS", true),
    }
    names.expand(
        &[source, include_str!("../../shaders/storage.wgsl"), include_str!("../../shaders/srgb.wgsl")]
            .concat(),
    )
}

impl Kernel {
    pub fn source(self) -> String {
        let mut names = Definitions::default();
        names.define("TEXTURE", if self.reads_samples() { "texture_multisampled_2d" } else { "texture_2d" });
        match self {
            Self::Pickup { words, multisampled, storage } => {
                let flags: &[_] = match words {
                    Words::Color => &["COLOR", "EXACT"],
                    Words::ScaledColor => &["COLOR", "EXACT", "SCALED"],
                    Words::TransferredColor => &["COLOR", "TRANSFER"],
                    Words::Index => &["COLOR", "INDEX"],
                    Words::Stencil => &[],
                    Words::Depth => &["DEPTH"],
                    Words::DepthTexel | Words::DepthStencilTexel => &["DEPTH", "TEXEL"],
                };
                flags.iter().for_each(|flag| names.flag(flag, true));
                if let Some(index) = self.textures().iter().position(|&it| it == TextureSampleType::Uint) {
                    names.define("STENCIL", 2 + index);
                }
                names.flag("MULTISAMPLED", multisampled);
                with_storage(names, storage, include_str!("../../shaders/pickup.wgsl"))
            }
            Self::Halve { depth, solid, storage } => {
                names.flag("DEPTH", depth);
                names.flag("SOLID", solid);
                with_storage(names, storage, include_str!("../../shaders/mipmaps.wgsl"))
            }
            Self::Sum { multisampled } => {
                names.define("SIDE", SUMMED_SIDE);
                (0..if multisampled { SAMPLES } else { 1 })
                    .for_each(|sample| names.append("SAMPLES", sample));
                names.expand(include_str!("../../shaders/sum.wgsl"))
            }
        }
    }

    fn reads_samples(self) -> bool {
        matches!(self, Self::Pickup { multisampled: true, .. } | Self::Sum { multisampled: true })
    }

    /// What it reads, from binding 2 on.
    fn textures(self) -> &'static [TextureSampleType] {
        const FLOAT: TextureSampleType = TextureSampleType::Float { filterable: false };
        match self {
            Self::Halve { .. } => &[],
            Self::Pickup { words: Words::Stencil, .. } => &[TextureSampleType::Uint],
            Self::Pickup { words: Words::DepthStencilTexel, .. } => &[FLOAT, TextureSampleType::Uint],
            Self::Pickup { .. } | Self::Sum { .. } => &[FLOAT],
        }
    }

    fn build(self, gpu: &Gpu) -> (wgpu::ComputePipeline, wgpu::BindGroupLayout) {
        let buffer =
            |ty, has_dynamic_offset| BindingType::Buffer { ty, has_dynamic_offset, min_binding_size: None };
        let buffers = [
            buffer(wgpu::BufferBindingType::Uniform, true),
            buffer(wgpu::BufferBindingType::Storage { read_only: false }, false),
        ];
        let textures = self.textures().iter().map(|&sample_type| BindingType::Texture {
            sample_type,
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: self.reads_samples(),
        });
        let group = gpu
            .bind_group_layout(wgpu::ShaderStages::COMPUTE, (0..).zip(buffers.into_iter().chain(textures)));
        let layout =
            wgpu::PipelineLayoutDescriptor { bind_group_layouts: &[Some(&group)], ..Default::default() };
        let pipeline = gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some("relicgl pixels"),
            layout: Some(&gpu.device.create_pipeline_layout(&layout)),
            module: &gpu.shader_module(self.source()),
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });
        (pipeline, group)
    }
}

#[derive(Default)]
pub(super) struct Kernels {
    pipelines: FxHashMap<Kernel, (wgpu::ComputePipeline, wgpu::BindGroupLayout)>,
    scratch: Option<wgpu::Buffer>,
    scratch_textures: FxHashMap<Storage, TextureView>,
    idle_submissions: u32,
    /// Uniform buffers. Each submission fills them from the first.
    pages: Vec<wgpu::Buffer>,
    page: usize,
    /// What is still to be written to that page.
    jobs: Vec<u8>,
    /// Kept for one submission, as it keeps its textures alive.
    last_group: Option<(GroupKey, wgpu::BindGroup)>,
}

type GroupKey = (Kernel, usize, wgpu::Buffer, ArrayVec<TextureView, 2>);

impl Kernels {
    /// The buffer that kernels write to, with room for `size` bytes.
    pub fn scratch(&mut self, gpu: &Gpu, size: usize) -> Result<wgpu::Buffer> {
        self.idle_submissions = 0;
        self.scratch.take_if(|scratch| (scratch.size() as usize) < size);
        let size = size.next_multiple_of(64 << 10);
        super::get_or_create(&mut self.scratch, || gpu.buffer(WHAT, size, Usage::STORAGE | Usage::COPY_SRC))
    }

    /// A texture with room for `size`, for images on their way to be drawn.
    pub fn scratch_texture(
        &mut self,
        gpu: &Gpu,
        [width, height]: [u32; 2],
        storage: Storage,
    ) -> Result<TextureView> {
        self.idle_submissions = 0;
        let size_of = |view: &TextureView| [view.texture().width(), view.texture().height()];
        let mut kept = self.scratch_textures.remove(&storage);
        let had = kept.as_ref().map_or([0; 2], size_of);
        let size = [width.max(had[0]), height.max(had[1])];
        kept.take_if(|_| size != had);
        let view =
            super::get_or_create(&mut kept, || gpu.plane(WHAT, size, convert::color_format(storage), 1))?;
        self.scratch_textures.insert(storage, view.clone());
        Ok(view)
    }

    /// Runs `kernel` once for each pixel of `size`, on the scratch buffer.
    pub fn dispatch(
        &mut self,
        gpu: &Gpu,
        pass: &mut wgpu::ComputePass,
        kernel: Kernel,
        textures: &[TextureView],
        job: &[&[u8]],
        [width, height, depth]: [u32; 3],
    ) -> Result<()> {
        let offset = self.add_job(gpu, job)?;
        let key = (kernel, self.page, self.scratch(gpu, 1)?, textures.iter().cloned().collect());
        let (pipeline, layout) = self.pipelines.entry(kernel).or_insert_with(|| kernel.build(gpu));
        self.last_group.take_if(|(last, _)| *last != key);
        let (_, group) = self.last_group.get_or_insert_with(|| {
            let (buffer, size) = (&self.pages[self.page], wgpu::BufferSize::new(JOB_BYTES as u64));
            let buffers = [
                BindingResource::Buffer(wgpu::BufferBinding { buffer, offset: 0, size }),
                key.2.as_entire_binding(),
            ];
            let resources = buffers.into_iter().chain(textures.iter().map(BindingResource::TextureView));
            (key.clone(), gpu.bind_group(layout, (0..).zip(resources)))
        });
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &*group, &[offset]);
        pass.dispatch_workgroups(width.div_ceil(GROUP_SIDE), height.div_ceil(GROUP_SIDE), depth);
        Ok(())
    }

    /// Returns the job's offset in the page in hand.
    fn add_job(&mut self, gpu: &Gpu, parts: &[&[u8]]) -> Result<u32> {
        if self.jobs.len() + JOB_BYTES > PAGE_BYTES {
            self.write_page(gpu);
            self.page += 1;
        }
        if self.page == self.pages.len() {
            self.pages.push(gpu.buffer(WHAT, PAGE_BYTES, Usage::UNIFORM)?);
        }
        let offset = self.jobs.len();
        parts.iter().for_each(|part| self.jobs.extend_from_slice(part));
        self.jobs.resize(self.jobs.len().next_multiple_of(JOB_ALIGNMENT), 0);
        Ok(offset as u32)
    }

    fn write_page(&mut self, gpu: &Gpu) {
        if !self.jobs.is_empty() {
            gpu.queue.write_buffer(&self.pages[self.page], 0, &self.jobs);
            self.jobs.clear();
        }
    }

    /// Comes before each submission.
    pub fn finish(&mut self, gpu: &Gpu) {
        self.write_page(gpu);
        (self.page, self.last_group) = (0, None);
        self.idle_submissions = self.idle_submissions.saturating_add(1);
        if self.idle_submissions > IDLE_SUBMISSIONS {
            (self.scratch, self.scratch_textures) = Default::default();
        }
    }
}

//! The copies of a framebuffer that draws read, as a pass cannot read what it writes.

use std::cell::RefCell;

use arrayvec::ArrayVec;
use wgpu::{BindingResource, TextureView};

use super::Gpu;
use super::target::Colors;
use crate::limits::DRAW_BUFFERS;
use crate::record::key::{Features, ShaderKey};
use crate::{Error, Result};

/// It comes after the binding of each colour attachment.
const IMAGE_BINDING: u32 = DRAW_BUFFERS as u32;

type Views = ArrayVec<(u32, TextureView), { DRAW_BUFFERS + 1 }>;

#[derive(Default)]
pub(super) struct Snapshots {
    /// What the latest `Command::Snapshot` took, for each colour attachment.
    pub colors: Colors,
    /// What the latest `Command::Copy` took.
    pub image: Option<TextureView>,
    /// The last group and its textures. Copy after copy goes to the same ones.
    last: RefCell<Option<(Views, wgpu::BindGroup)>>,
}

fn bindings(key: &ShaderKey) -> impl Iterator<Item = u32> {
    let colors = key.outputs.iter().filter(|_| key.logic_op.is_some()).map(|(location, _)| location as u32);
    colors.chain(key.features.contains(Features::COPIED_IMAGE).then_some(IMAGE_BINDING))
}

/// `None` is a shader that reads no copy.
pub(super) fn layout(gpu: &Gpu, key: &ShaderKey) -> Option<wgpu::BindGroupLayout> {
    bindings(key).next()?;
    let texture = |binding| wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Float { filterable: false },
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: binding != IMAGE_BINDING && key.features.contains(Features::SAMPLES),
    };
    Some(gpu.bind_group_layout(wgpu::ShaderStages::FRAGMENT, bindings(key).map(|it| (it, texture(it)))))
}

impl Snapshots {
    /// It fails if there was no memory for a copy that the shader reads.
    pub fn group(&self, gpu: &Gpu, key: &ShaderKey) -> Result<Option<wgpu::BindGroup>> {
        let view = |binding| {
            let view = if binding == IMAGE_BINDING {
                self.image.as_ref()
            } else {
                self.colors[binding as usize].as_ref()
            };
            Ok((binding, view.ok_or(Error::OutOfMemory("a copy of pixels"))?.clone()))
        };
        let views = bindings(key).map(view).collect::<Result<Views>>()?;
        if let Some((_, group)) = self.last.borrow().as_ref().filter(|(last, _)| *last == views) {
            return Ok(Some(group.clone()));
        }
        let Some(layout) = layout(gpu, key) else { return Ok(None) };
        let group =
            gpu.bind_group(&layout, views.iter().map(|(at, view)| (*at, BindingResource::TextureView(view))));
        self.last.replace(Some((views, group.clone())));
        Ok(Some(group))
    }
}

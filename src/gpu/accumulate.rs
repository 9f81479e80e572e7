//! The operations of the accumulation buffer.

use wgpu::util::DeviceExt;
use wgpu::{BindingResource, CommandEncoder};

use super::utility::{Job, Output, Utilities};
use super::{Gpu, planes};
use crate::Result;
use crate::record::{Accumulate, Attachment};

pub(super) fn accumulate(
    gpu: &Gpu,
    encoder: &mut CommandEncoder,
    utilities: &mut Utilities,
    attachment: &Attachment,
    operation: &Accumulate,
) -> Result<()> {
    let color = operation.color.as_ref().map(|(canvas, side)| planes::readable(gpu, encoder, canvas, *side));
    let color = color.transpose()?;
    let mut planes = planes::sized(gpu, encoder, &attachment.canvas)?;
    let [accumulated, next] = planes.accumulation(gpu)?;
    let contents = bytemuck::bytes_of(&operation.weights);
    let weights = gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: None,
        contents,
        usage: wgpu::BufferUsages::UNIFORM,
    });
    let inputs = [
        BindingResource::TextureView(&accumulated),
        BindingResource::TextureView(color.as_ref().unwrap_or(&accumulated)),
        weights.as_entire_binding(),
    ];
    let area = Some(operation.area);
    if let Some(mask) = operation.returned {
        for view in planes.drawable(gpu, encoder, utilities, attachment.sides, false)?.iter().flatten() {
            utilities.run(gpu, encoder, Job::Accumulate, &inputs, Output { view, area, mask });
        }
    } else {
        // Baseline WebGPU cannot blend 32-bit floats, so the sum goes by way of a second texture.
        utilities.run(gpu, encoder, Job::Accumulate, &inputs, Output::new(&next, area));
        utilities.copy(gpu, encoder, &next, &accumulated, operation.area);
    }
    Ok(())
}

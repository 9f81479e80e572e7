//! Runs a recording's commands.

use super::adapter::Origin;
use super::occlusion::Occlusion;
use super::pass::Pass;
use super::pipelines::Pipelines;
use super::readback::Readback;
use super::streaming::Streaming;
use super::textures::Textures;
use super::utility::Utilities;
use super::{Gpu, corner_of, extent, planes, texel_at};
use crate::record::{Assembler, Attachment, Clear, Command, Recording, TextureCopy};

pub(super) struct Executor {
    pub gpu: Gpu,
    /// Absent on a wgpu program's device.
    pub origin: Option<Origin>,
    pub streaming: Streaming,
    pub textures: Textures,
    pub pipelines: Pipelines,
    pub utilities: Utilities,
    pub occlusion: Occlusion,
    pub readback: Readback,
    assembler: Assembler,
    in_flight: Option<wgpu::SubmissionIndex>,
    lost: bool,
}

/// A command buffer in the making.
pub(super) struct Encoding {
    // A pass must end before its encoder does.
    pub pass: Option<Pass>,
    pub encoder: wgpu::CommandEncoder,
    pub attachment: Option<Attachment>,
    /// Left for the next pass to do as it loads.
    pub clear: Clear,
    frames: Vec<wgpu::SurfaceTexture>,
}

impl Executor {
    pub fn new(gpu: Gpu, origin: Option<Origin>) -> Self {
        Self {
            streaming: Streaming::new(&gpu),
            textures: Textures::default(),
            pipelines: Pipelines::default(),
            utilities: Utilities::default(),
            occlusion: Occlusion::default(),
            readback: Readback::default(),
            assembler: Assembler::default(),
            in_flight: None,
            lost: false,
            gpu,
            origin,
        }
    }

    /// Whether a submission has failed since this was last asked.
    pub fn take_loss(&mut self) -> bool {
        std::mem::take(&mut self.lost)
    }

    pub fn begin(&self) -> Encoding {
        let encoder = self.gpu.device.create_command_encoder(&Default::default());
        Encoding { pass: None, encoder, attachment: None, clear: Clear::default(), frames: Vec::new() }
    }

    pub fn run(&mut self, recording: &mut Recording) {
        if recording.commands.is_empty() {
            return;
        }
        self.assembler.assemble(recording);
        let mut encoding = self.begin();
        self.streaming.upload(&self.gpu, &mut encoding.encoder, recording);
        self.occlusion.begin_recording(&self.gpu, recording);
        let built = self.pipelines.built;
        self.pipelines.resolve(&self.gpu, recording, &self.streaming, &mut self.textures);
        let mut commands = std::mem::take(&mut recording.commands);
        let mut draws = 0;
        for command in commands.drain(..) {
            draws += u64::from(matches!(command, Command::Draw(_)));
            self.execute(&mut encoding, command, recording);
        }
        recording.commands = commands;
        self.submit(encoding);
        let statistics = &mut recording.statistics;
        statistics.draws_issued += draws;
        statistics.pipelines_built += self.pipelines.built - built;
        statistics.image_bytes += std::mem::take(&mut self.textures.uploaded);
        statistics.submissions += 1;
    }

    fn execute(&mut self, encoding: &mut Encoding, command: Command, recording: &Recording) {
        match command {
            Command::Draw(draw) => return self.draw(encoding, &draw, recording),
            Command::Count(counter) => return self.occlusion.count_with(encoding.pass.as_mut(), counter),
            // Clears that follow one another share a pass.
            Command::Clear(_) if encoding.pass.is_none() => {}
            _ => self.end_pass(encoding),
        }
        let (gpu, encoder) = (&self.gpu, &mut encoding.encoder);
        match command {
            Command::Draw(_) | Command::Count(_) => {}
            Command::Attach(attachment) => encoding.attachment = Some(attachment),
            Command::Clear(Clear { color, depth, stencil }) => {
                let earlier = encoding.clear;
                encoding.clear = Clear {
                    color: color.or(earlier.color),
                    depth: depth.or(earlier.depth),
                    stencil: stencil.or(earlier.stencil),
                };
            }
            Command::Snapshot(area) => {
                if let Some(Attachment { canvas, sides }) = &encoding.attachment {
                    planes::sized(gpu, encoder, canvas).take_snapshot(gpu, encoder, sides, area);
                }
            }
            Command::Accumulate(accumulate) => {
                if let Some(attachment) = &encoding.attachment {
                    self.utilities.accumulate(gpu, encoder, attachment, &accumulate);
                }
            }
            Command::UpdateTexture(texture, upload) => {
                self.textures.update(gpu, encoder, &mut self.streaming, &texture, &upload)
            }
            Command::CopyToTexture(copy) => {
                let TextureCopy { canvas, side, area, texture, level, origin } = *copy;
                let source = planes::sized(gpu, encoder, &canvas).readable(gpu, encoder, side);
                let destination = texel_at(self.textures.view(gpu, &texture).texture(), level, origin);
                encoder.copy_texture_to_texture(
                    corner_of(source.texture(), area),
                    destination,
                    extent([area.width, area.height, 1]),
                );
            }
            Command::Swap(canvas) => planes::sized(gpu, encoder, &canvas).swap(),
            Command::Present(canvas, palette) => {
                let Some(frame) = planes::lock(&canvas.planes).next_frame(gpu, canvas.size) else { return };
                let picture =
                    planes::sized(gpu, encoder, &canvas).readable(gpu, encoder, crate::record::Side::Front);
                self.utilities.flip(
                    gpu,
                    encoder,
                    &picture,
                    &frame.texture.create_view(&Default::default()),
                    palette.as_ref(),
                    true,
                );
                encoding.frames.push(frame);
            }
            Command::Read(read) => self.encode_read(encoder, *read),
        }
    }

    pub fn submit(&mut self, mut encoding: Encoding) {
        self.end_pass(&mut encoding);
        let Encoding { mut encoder, frames, .. } = encoding;
        self.occlusion.resolve(&mut encoder);
        self.streaming.finish(&encoder);
        let submission = self.gpu.queue.submit([encoder.finish()]);
        self.lost |= submission.is_none();
        frames.into_iter().for_each(|frame| self.gpu.queue.present(frame));
        self.occlusion.deliver(&self.gpu);
        self.readback.deliver(&self.gpu);
        // Staying one submission ahead of the GPU keeps it busy, and bounds memory and latency.
        if let Some(earlier) = std::mem::replace(&mut self.in_flight, submission) {
            self.gpu.wait(Some(earlier));
        }
    }
}

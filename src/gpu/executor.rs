//! Runs a recording's commands.

use super::occlusion::Occlusion;
use super::pass::Pass;
use super::pipelines::Pipelines;
use super::readback::Readback;
use super::streaming::Streaming;
use super::textures::Textures;
use super::utility::Utilities;
use super::{Gpu, corner_of, extent, planes, texel_at};
use crate::error::first_error;
use crate::record::{Assembler, Attachment, Clear, Command, Recording, Side, TextureCopy};
use crate::{Error, Result};

pub(super) struct Executor {
    pub gpu: Gpu,
    pub streaming: Streaming,
    pub textures: Textures,
    pub pipelines: Pipelines,
    pub utilities: Utilities,
    pub occlusion: Occlusion,
    pub readback: Readback,
    assembler: Assembler,
    in_flight: Option<wgpu::SubmissionIndex>,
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
    pub fn new(gpu: Gpu) -> Result<Self> {
        Ok(Self {
            streaming: Streaming::new(&gpu)?,
            textures: Textures::default(),
            pipelines: Pipelines::default(),
            utilities: Utilities::default(),
            occlusion: Occlusion::default(),
            readback: Readback::default(),
            assembler: Assembler::default(),
            in_flight: None,
            gpu,
        })
    }

    /// Submits what `encode` has put in a command buffer, even if it fails part of the way.
    pub fn submit(&mut self, encode: impl FnOnce(&mut Self, &mut Encoding) -> Result<()>) -> Result<()> {
        let encoder = self.gpu.device.create_command_encoder(&Default::default());
        let mut encoding =
            Encoding { pass: None, encoder, attachment: None, clear: Clear::default(), frames: Vec::new() };
        let encoded = encode(self, &mut encoding).and(self.end_pass(&mut encoding));
        let Encoding { mut encoder, frames, .. } = encoding;
        self.occlusion.resolve(&mut encoder);
        self.streaming.finish(&self.gpu, &encoder);
        let submission = self.gpu.queue.submit([encoder.finish()]);
        frames.into_iter().for_each(|frame| self.gpu.queue.present(frame));
        self.occlusion.deliver(&self.gpu);
        let submitted = submission
            .as_ref()
            .map(drop)
            .ok_or_else(|| Error::DeviceLost("wgpu could not submit work to it".into()));
        let outcome = self.readback.deliver(&self.gpu, submitted.and(encoded));
        // Staying one submission ahead of the GPU keeps it busy, and bounds memory and latency.
        if let Some(earlier) = std::mem::replace(&mut self.in_flight, submission) {
            self.gpu.wait(Some(earlier));
        }
        outcome
    }

    pub fn run(&mut self, recording: &mut Recording) -> Result<()> {
        if recording.commands.is_empty() {
            return Ok(());
        }
        self.assembler.assemble(recording);
        let draws = recording.commands.iter().filter(|command| matches!(command, Command::Draw(_))).count();
        let outcome = self.submit(|executor, encoding| executor.encode(encoding, recording));
        let statistics = &mut recording.statistics;
        statistics.draws_issued += draws as u64;
        statistics.pipelines_built += std::mem::take(&mut self.pipelines.built);
        statistics.image_bytes += std::mem::take(&mut self.textures.uploaded);
        statistics.submissions += 1;
        outcome
    }

    /// Leaves out a command that fails, and returns the first error.
    fn encode(&mut self, encoding: &mut Encoding, recording: &mut Recording) -> Result<()> {
        self.streaming.upload(&self.gpu, &mut encoding.encoder, recording)?;
        self.occlusion.begin_recording(&self.gpu, recording)?;
        self.pipelines.resolve(&self.gpu, recording, &self.streaming, &mut self.textures);
        let mut commands = std::mem::take(&mut recording.commands);
        let outcome =
            first_error(commands.drain(..).map(|command| self.execute(encoding, command, recording)));
        recording.commands = commands;
        outcome
    }

    fn execute(&mut self, encoding: &mut Encoding, command: Command, recording: &Recording) -> Result<()> {
        let ended = match command {
            Command::Draw(_) | Command::Count(_) => Ok(()),
            // Clears that follow one another share a pass.
            Command::Clear(_) if encoding.pass.is_none() => Ok(()),
            _ => self.end_pass(encoding),
        };
        let (gpu, encoder) = (&self.gpu, &mut encoding.encoder);
        match command {
            Command::Draw(draw) => self.draw(encoding, &draw, recording)?,
            Command::Count(counter) => self.occlusion.count_with(encoding.pass.as_mut(), counter),
            Command::Attach(attachment) => encoding.attachment = Some(attachment),
            Command::Clear(clear) => encoding.clear = clear.after(encoding.clear),
            Command::Snapshot(area) => {
                if let Some(Attachment { canvas, sides }) = &encoding.attachment {
                    planes::sized(gpu, encoder, canvas)?.take_snapshot(gpu, encoder, sides, area)?;
                }
            }
            Command::Accumulate(accumulate) => {
                if let Some(attachment) = &encoding.attachment {
                    self.utilities.accumulate(gpu, encoder, attachment, &accumulate)?;
                }
            }
            Command::UpdateTexture(texture, upload) => {
                self.textures.update(gpu, encoder, &mut self.streaming, &texture, &upload)?;
            }
            Command::CopyToTexture(copy) => {
                let TextureCopy { canvas, side, area, texture, level, origin } = *copy;
                let source = planes::readable(gpu, encoder, &canvas, side)?;
                let destination = texel_at(self.textures.view(gpu, &texture)?.texture(), level, origin);
                let size = extent([area.width, area.height, 1]);
                encoder.copy_texture_to_texture(corner_of(source.texture(), area), destination, size);
            }
            Command::Swap(canvas) => planes::sized(gpu, encoder, &canvas)?.swap(),
            Command::Present(canvas, palette) => {
                let picture = planes::readable(gpu, encoder, &canvas, Side::Front)?;
                if let Some(frame) = planes::lock(&canvas.planes).next_frame(gpu, canvas.size) {
                    let view = frame.texture.create_view(&Default::default());
                    self.utilities.flip(gpu, encoder, &picture, &view, palette.as_ref(), true)?;
                    encoding.frames.push(frame);
                }
            }
            Command::Read(read) => self.encode_read(encoder, *read)?,
        }
        ended
    }
}

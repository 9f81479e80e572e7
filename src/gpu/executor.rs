//! Runs a recording's commands, on whichever thread calls it.

use std::sync::Arc;
use std::time::Duration;

use super::accumulate::accumulate;
use super::blit::Blitter;
use super::counters::Counters;
use super::errands::Errands;
use super::kernels::Kernels;
use super::occlusion::Occlusion;
use super::pass::{Pass, Resources};
use super::pickup::copy_for_drawing;
use super::pipelines::Pipelines;
use super::present::Presenter;
use super::readback::Readback;
use super::snapshots::Snapshots;
use super::stipple::count_stipples;
use super::stock::Stock;
use super::streaming::Streaming;
use super::texture_edit::Editor;
use super::textures::Textures;
use super::utility::Utilities;
use super::{Gpu, planes};
use crate::Result;
use crate::error::first_error;
use crate::record::key::Features;
use crate::record::{Assembler, Attachment, Clear, Command, Draw, Hoister, Recording};

/// How often an executor with no work looks for counts that have arrived.
const POLL_PERIOD: Duration = Duration::from_millis(1);

pub(super) struct Executor {
    gpu: Gpu,
    streaming: Streaming,
    stock: Arc<Stock>,
    textures: Textures,
    pipelines: Pipelines,
    utilities: Utilities,
    kernels: Kernels,
    blitter: Blitter,
    occlusion: Occlusion,
    counters: Counters,
    readback: Readback,
    errands: Errands,
    presenter: Presenter,
    hoister: Hoister,
    assembler: Assembler,
    in_flight: Option<wgpu::SubmissionIndex>,
}

/// A command buffer in the making.
struct Encoding {
    // A pass must end before its encoder does.
    pass: Option<Pass>,
    encoder: wgpu::CommandEncoder,
    attachment: Option<Attachment>,
    /// Left for the next pass to do as it loads.
    clear: Clear,
    snapshots: Snapshots,
    /// Whether the pass has the tally plane.
    tallies: bool,
}

impl Executor {
    pub fn new(gpu: Gpu) -> Result<Self> {
        Ok(Self {
            streaming: Streaming::new(&gpu)?,
            stock: Arc::default(),
            textures: Textures::default(),
            pipelines: Pipelines::default(),
            utilities: Utilities::default(),
            kernels: Kernels::default(),
            blitter: Blitter::default(),
            occlusion: Occlusion::default(),
            counters: Counters::default(),
            readback: Readback::default(),
            errands: Errands::default(),
            presenter: Presenter::default(),
            hoister: Hoister::default(),
            assembler: Assembler::default(),
            in_flight: None,
            gpu,
        })
    }

    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    pub fn stock(&self) -> Arc<Stock> {
        self.stock.clone()
    }

    #[cfg(test)]
    pub fn streaming(&self) -> &Streaming {
        &self.streaming
    }

    /// Submits the recording's work, and answers its reads.
    pub fn run(&mut self, recording: &mut Recording) -> Result<()> {
        if recording.commands.is_empty() {
            return Ok(());
        }
        self.hoister.hoist(recording);
        self.assembler.assemble(recording);
        let draws = recording.commands.iter().filter(|command| matches!(command, Command::Draw(_))).count();
        let outcome = self.submit(|executor, encoding| executor.encode(encoding, recording));
        let statistics = &mut recording.statistics;
        statistics.draws_issued += draws as u64;
        statistics.image_bytes += self.textures.take_uploaded();
        statistics.submissions += 1;
        outcome
    }

    /// How long until `do_chores` is due, if there are any.
    pub fn until_chores(&self) -> Option<Duration> {
        self.errands.need_polling().then_some(POLL_PERIOD).or(self.pipelines.until_save())
    }

    /// What no recording waits for: collecting counts, and keeping pipelines for the next run.
    #[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "the event loop does them"))]
    pub fn do_chores(&mut self) -> Result<()> {
        self.gpu.device.poll(wgpu::PollType::Poll).ok();
        self.errands.advance();
        self.save_if_due();
        Ok(())
    }

    fn save_if_due(&mut self) {
        if self.pipelines.until_save() == Some(Duration::ZERO) {
            self.pipelines.save();
        }
    }

    /// Drops `witness` once all that was submitted is done and counted. Except in a browser, that is before this returns.
    pub fn drop_when_idle(&mut self, witness: impl Send + 'static) {
        self.errands.finish(&self.gpu);
        self.errands.add(async { drop(witness) });
        self.errands.advance();
    }

    pub fn close(&mut self) -> Result<()> {
        self.errands.finish(&self.gpu);
        self.stock.clear();
        self.pipelines.save();
        Ok(())
    }

    /// Submits passes that no recording can name, as they use a wgpu program's textures.
    #[cfg(feature = "wgpu-31")]
    pub fn run_passes(
        &mut self,
        encode: impl FnOnce(&Gpu, &mut wgpu::CommandEncoder, &mut Utilities) -> Result<()>,
    ) -> Result<()> {
        self.submit(|executor, encoding| {
            encode(&executor.gpu, &mut encoding.encoder, &mut executor.utilities)
        })
    }

    /// Submits what `encode` has put in a command buffer, even if it fails part of the way.
    fn submit(&mut self, encode: impl FnOnce(&mut Self, &mut Encoding) -> Result<()>) -> Result<()> {
        let encoder = self.gpu.device.create_command_encoder(&Default::default());
        let mut encoding = Encoding {
            pass: None,
            encoder,
            attachment: None,
            clear: Clear::default(),
            snapshots: Snapshots::default(),
            tallies: false,
        };
        let encoded = encode(self, &mut encoding).and(self.end_pass(&mut encoding));
        let mut encoder = encoding.encoder;
        let encoded = encoded.and(self.occlusion.end_recording(&self.gpu, &mut encoder, &mut self.counters));
        self.kernels.finish(&self.gpu);
        self.utilities.finish();
        self.stock.replenish(&self.gpu);
        self.streaming.finish(&self.gpu, &encoder);
        let submission = self.gpu.submit(Some(encoder.finish()));
        self.presenter.present(&self.gpu);
        self.counters.send_for(&mut self.errands);
        let earlier = std::mem::replace(&mut self.in_flight, submission.clone().unwrap_or_default());
        let has_reads = self.readback.pending() > 0;
        let outcome = self.readback.send_for(&mut self.errands, submission.and(encoded));
        if has_reads {
            self.errands.finish(&self.gpu);
        } else if earlier.is_some() {
            // Staying one submission ahead of the GPU keeps it busy, and bounds memory and latency.
            self.gpu.wait(earlier);
            self.errands.advance();
        }
        self.save_if_due();
        outcome
    }

    /// Leaves out a command that fails, and returns the first error.
    fn encode(&mut self, encoding: &mut Encoding, recording: &mut Recording) -> Result<()> {
        self.streaming.upload(&self.gpu, &mut encoding.encoder, recording)?;
        self.occlusion.begin_recording(&self.gpu, recording)?;
        recording.statistics.pipelines_built += self.pipelines.resolve(
            &self.gpu,
            &recording.pipelines,
            &recording.variants,
            self.streaming.layouts(),
        )?;
        count_stipples(
            &self.gpu,
            &mut encoding.encoder,
            (&mut self.streaming, &mut self.textures),
            recording,
            self.pipelines.resolved(),
        )?;
        let mut commands = std::mem::take(&mut recording.commands);
        let outcome =
            first_error(commands.drain(..).map(|command| self.execute(encoding, command, recording)));
        recording.commands = commands;
        recording.statistics.readbacks += self.readback.pending() as u64;
        outcome
    }

    fn execute(&mut self, encoding: &mut Encoding, command: Command, recording: &Recording) -> Result<()> {
        let ended = match command {
            Command::Draw(_) | Command::Count(_) => Ok(()),
            // Clears that follow one another share a pass.
            Command::Clear(_) if encoding.pass.is_none() => Ok(()),
            _ => self.end_pass(encoding),
        };
        let Self { gpu, utilities, kernels, textures, streaming, .. } = self;
        let encoder = &mut encoding.encoder;
        match command {
            Command::Draw(draw) => self.draw(encoding, &draw, recording)?,
            Command::Count(counter) => {
                self.occlusion.count_with(encoding.pass.as_mut().map(Pass::inner), counter)
            }
            Command::Sum(sum) => self.occlusion.sum(gpu, encoder, kernels, *sum)?,
            Command::Attach(attachment) => encoding.attachment = Some(attachment),
            Command::Clear(clear) => encoding.clear = clear.after(encoding.clear),
            Command::Snapshot(area) => {
                if let Some(Attachment { canvas, sides, .. }) = &encoding.attachment {
                    encoding.snapshots.colors = planes::sized(gpu, encoder, canvas)?
                        .take_snapshot(gpu, encoder, utilities, *sides, area)?;
                }
            }
            Command::Copy(source) => {
                encoding.snapshots.image = None;
                encoding.snapshots.image =
                    Some(copy_for_drawing(gpu, encoder, (kernels, textures), &source)?);
            }
            Command::Blit(blit) => self.blitter.run(gpu, encoder, utilities, (kernels, textures), &blit)?,
            Command::Accumulate(operation) => {
                if let Some(attachment) = &encoding.attachment {
                    accumulate(gpu, encoder, utilities, attachment, &operation)?;
                }
            }
            Command::Texture(edit) => Editor { gpu, encoder, textures, streaming, kernels }.apply(&edit)?,
            Command::Swap(canvas) => planes::sized(gpu, encoder, &canvas)?.swap(),
            Command::Present(present) => self.presenter.encode(gpu, encoder, utilities, *present)?,
            Command::Read(read) => {
                self.readback.encode(gpu, encoder, (kernels, utilities), textures, *read)?
            }
        }
        ended
    }

    fn draw(&mut self, encoding: &mut Encoding, draw: &Draw, recording: &Recording) -> Result<()> {
        if self.occlusion.is_full() {
            self.end_pass(encoding)?;
            self.occlusion.resolve(&self.gpu, &mut encoding.encoder, &mut self.counters)?;
        }
        let tallies =
            recording.pipelines[draw.state.pipeline as usize].shader.features.contains(Features::TALLY);
        if encoding.pass.is_some() && encoding.tallies != tallies {
            self.end_pass(encoding)?;
        }
        self.begin_pass(encoding, tallies)?;
        let Some(pass) = &mut encoding.pass else { return Ok(()) };
        self.occlusion.resume(pass.inner());
        let mut resources = Resources {
            gpu: &self.gpu,
            recording,
            pipelines: self.pipelines.resolved(),
            streaming: &mut self.streaming,
            textures: &mut self.textures,
            snapshots: &encoding.snapshots,
        };
        pass.draw(draw, &mut resources)
    }

    fn begin_pass(&mut self, encoding: &mut Encoding, tallies: bool) -> Result<()> {
        if let (None, Some(attachment)) = (&encoding.pass, &encoding.attachment) {
            let (encoder, clear) = (&mut encoding.encoder, std::mem::take(&mut encoding.clear));
            let mut target =
                planes::target(&self.gpu, encoder, &mut self.utilities, attachment, clear.color.is_some())?;
            if tallies {
                let plane = planes::sized(&self.gpu, encoder, &attachment.canvas)?.tally(&self.gpu)?;
                target.tally = Some((plane.clone(), self.occlusion.tally_in(&plane)));
            }
            encoding.tallies = tallies;
            encoding.pass = Some(Pass::new(target.begin(encoder, clear, self.occlusion.query_set())));
        }
        Ok(())
    }

    /// Ends the pass, after doing any clear that is still to do.
    fn end_pass(&mut self, encoding: &mut Encoding) -> Result<()> {
        if !encoding.clear.is_empty() {
            self.begin_pass(encoding, false)?;
        }
        if let Some(mut pass) = encoding.pass.take() {
            self.occlusion.pause(pass.inner());
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Config;
    use crate::gpu::adapter;
    use crate::record::resource::{Canvas, Planes};
    use crate::record::{Read, ReadSource, Side, Sides};

    #[test]
    fn a_recording_runs_on_the_thread_that_calls() -> Result<()> {
        let mut executor = Executor::new(pollster::block_on(adapter::open(wgpu::Features::empty()))?.0)?;
        let canvas = Canvas { planes: Arc::new(Planes::new(Config::new())), size: [2, 1] };
        let (reply, mut pixels) = futures_channel::oneshot::channel();
        let source = ReadSource::Picture(canvas.clone(), Side::Front, None);
        let commands = vec![
            Command::Attach(Attachment { canvas, sides: Sides::of(&[Side::Front]), encodes: false }),
            Command::Clear(Clear { color: Some(glam::vec4(1.0, 0.2, 0.0, 1.0)), ..Clear::default() }),
            Command::Read(Box::new(Read { source, reply })),
        ];
        executor.run(&mut Recording { commands, ..Recording::default() })?;
        assert_eq!(pixels.try_recv().unwrap().unwrap().to_vec()?, [[255, 51, 0, 255]; 2]);
        Ok(())
    }
}

//! Copying from the framebuffer that is read to the one that is drawn.

use super::Context;
use crate::draw::Stale;
use crate::error::{check_enum, check_operation, check_value};
use crate::pixel::{Storage, Table};
use crate::record::Command;
use crate::record::pixels::{Blit, Curve, Pickup, Source, Values, Written};
use crate::rect::Rect;
use crate::texture::ColorFormat;
use crate::{Buffers, Capability, ColorBuffer, Filter, Result};

/// What a blit does along one axis.
struct Stretch {
    /// The pixels that are written, and those that they may take from.
    written: [i32; 2],
    read: [i32; 2],
    scale: f32,
    /// Where the start of `written` lies in `read`.
    offset: f32,
}

impl Stretch {
    /// Only pixels within `bounds` are written, whose centres come from the `side` pixels that there are.
    fn new(from: [i32; 2], to: [i32; 2], side: u32, bounds: [i32; 2], margin: f64) -> Option<Self> {
        let ([from_0, from_1], [to_0, to_1]) = (from.map(f64::from), to.map(f64::from));
        let scale = Some((from_1 - from_0) / (to_1 - to_0)).filter(|scale| scale.is_normal())?;
        let rising = |[one, other]: [f64; 2]| [one.min(other), one.max(other)];
        let present = [from_0, from_1].map(|end| to_0 + (end.clamp(0.0, side.into()) - from_0) / scale);
        let written = rising(present).map(|end| ((end - 0.5).ceil() as i32).clamp(bounds[0], bounds[1]));
        let source_of = |place: i32| from_0 + (f64::from(place) - to_0) * scale;
        let [low, high] = rising(written.map(source_of));
        let read =
            [(low - margin).floor(), (high + margin).ceil()].map(|end| end.clamp(0.0, side.into()) as i32);
        let offset = (source_of(written[0]) - f64::from(read[0])) as f32;
        (written[0] < written[1] && read[0] < read[1]).then_some(Self {
            written,
            read,
            scale: scale as f32,
            offset,
        })
    }
}

fn curve_between(from: ColorFormat, to: ColorFormat) -> Option<Curve> {
    match [from, to].map(|format| format.storage == Storage::Srgb) {
        [true, false] => Some(Curve::Decode),
        [false, true] => Some(Curve::Encode),
        _ => None,
    }
}

impl Context {
    /// `glBlitFramebuffer`. Each rectangle is the x and y of one corner and then of the opposite one, so
    /// either can be mirrored. Only the scissor test applies.
    pub fn blit_framebuffer(
        &mut self,
        from: [i32; 4],
        to: [i32; 4],
        buffers: Buffers,
        filter: Filter,
    ) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            let is_valid = !buffers.contains(Buffers::ACCUM);
            check_value(
                is_valid,
                "mask",
                buffers.bits(),
                "the bits of the colour, depth and stencil buffers",
            )?;
            check_enum(!filter.uses_mipmaps(), "filter for a blit", filter.to_gl())?;
            let is_linear = filter == Filter::Linear;
            check_operation(!is_linear || Buffers::COLOR.contains(buffers), "only colours can be filtered")?;
            gl.blit(from, to, buffers, is_linear)
        })
    }

    fn blit(&mut self, from: [i32; 4], to: [i32; 4], buffers: Buffers, is_linear: bool) -> Result<()> {
        self.check_drawable()?;
        let (source, side) = self.read_source()?;
        let sides_of = |[x0, y0, x1, y1]: [i32; 4]| [x0.abs_diff(x1), y0.abs_diff(y1)];
        let (read, is_stretched) = (source.config(), sides_of(from) != sides_of(to));
        let has_samples = read.multisampled || self.config.multisampled;
        check_operation(!(has_samples && is_stretched), "samples cannot be stretched")?;
        let (true, Some(canvas)) = (self.begin_buffer_operation(), self.canvas.clone()) else {
            return Ok(());
        };
        let (scissor, is_linear) = (self.engine.scissor(), is_linear && is_stretched && !read.color_index);
        let bounds = [[scissor.x, scissor.right()], [scissor.y, scissor.top()]];
        let stretch = |axis: usize| {
            let [from, to] = [from, to].map(|corners| [corners[axis], corners[axis + 2]]);
            Stretch::new(from, to, source.size[axis], bounds[axis], is_linear.into())
        };
        let (Some(x), Some(y)) = (stretch(0), stretch(1)) else { return Ok(()) };
        let between = |x: [i32; 2], y: [i32; 2]| Rect::between([x[0], y[0]], [x[1], y[1]]);
        let (drawn, recorder) = (self.config, self.engine.recorder());
        let area = between(x.read, y.read);
        let mut push = |pickup, written, curve| {
            let (from, to) = (Source::Framebuffer(pickup), canvas.clone());
            let (area, scale, offset) =
                (between(x.written, y.written), [x.scale, y.scale], [x.offset, y.offset]);
            recorder.push(Command::Blit(Box::new(Blit {
                from,
                to,
                written,
                area,
                scale,
                offset,
                is_linear,
                curve,
            })));
        };
        if buffers.contains(Buffers::COLOR) && self.state.pixel_mode.read_buffer != ColorBuffer::None {
            let sides = drawn.drawn_sides(self.state.color.draw_buffers).iter();
            // The buffer that is read is written last.
            for to in sides.clone().filter(|&to| to != side).chain(sides.filter(|&to| to == side)) {
                let (given, wanted) = (source.format(side), canvas.format(to));
                let curve =
                    curve_between(given, wanted).filter(|_| self.state.on(Capability::FramebufferSrgb));
                let format = curve.map_or(wanted, |_| ColorFormat { base: wanted.base, ..given });
                push(Pickup::of_colors(source.clone(), area, side, None, format), Written::Color(to), curve);
            }
        }
        let depth = buffers.contains(Buffers::DEPTH) && read.depth && drawn.depth;
        let stencil = buffers.contains(Buffers::STENCIL) && read.stencil && drawn.stencil;
        if depth || stencil {
            let values = Values::DepthTexel([1.0, 0.0], stencil.then(Table::of_indices));
            push(Pickup::new(source, area, values), Written::DepthStencil { depth, stencil }, None);
        }
        Ok(())
    }
}

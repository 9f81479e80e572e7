//! What the engine is shown of a context.

use relicgl_compiler::StageKind;

use crate::limits::DRAW_BUFFERS;
use crate::program::Programs;
use crate::record::key::Outputs;
use crate::record::object::ObjectSource;
use crate::record::resource::Canvas;
use crate::record::{Side, Sides};
use crate::rect::Rect;
use crate::state::State;
use crate::state::transform::Matrices;
use crate::texture::ColorFormat;
use crate::{Capability, Config, LogicOp, RenderMode};

bitflags::bitflags! {
    /// What must be rebuilt before the next draw.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Stale: u16 {
        const TEXTURES = 1 << 0;
        /// The shader key, the attributes that it needs, and how each kind of primitive is drawn.
        const SHADER = 1 << 1;
        /// The pipeline's fixed state, and the dynamic state.
        const FIXED = 1 << 2;
        const VIEW = 1 << 3;
        const LIGHTS = 1 << 4;
        /// The modelview matrix and the materials, across which draws still merge.
        const OBJECT = 1 << 5;
        const FRAGMENT = 1 << 6;
        /// The block of a program, and nothing else. Whatever else is stale makes that stale too.
        const UNIFORMS = 1 << 7;
        /// Which programs draw. Unlike `SHADER`, it leaves valid what was worked out for the others.
        const PROGRAM = 1 << 8;
    }
}

#[derive(Clone, Copy)]
pub(crate) struct StateView<'a> {
    pub state: &'a State,
    pub matrices: &'a Matrices,
    pub programs: &'a Programs,
    /// What is drawn into, if anything is.
    pub canvas: Option<&'a Canvas>,
    pub config: Config,
    pub render_mode: RenderMode,
}

impl<'a> StateView<'a> {
    /// All that can be drawn on.
    pub fn area(&self) -> Rect {
        self.canvas.map_or(Rect::default(), Canvas::area)
    }

    /// The colour buffers that draws go to. If there is none, the front one stands in, unless an object's depth
    /// buffer gives the pass something to draw into.
    pub fn drawn_sides(&self) -> Sides {
        let sides = self.config.drawn_sides(self.state.color.draw_buffers);
        let can_do_without = self.config.is_object && self.config.has_depth_stencil();
        if sides.is_empty() && !can_do_without { Sides::of(&[Side::Front]) } else { sides }
    }

    pub(super) fn drawn_formats(&self) -> [Option<ColorFormat>; DRAW_BUFFERS] {
        self.drawn_sides().0.map(|side| Some(self.canvas?.format(side?)))
    }

    /// Whether sRGB buffers convert what is drawn. A logic operation works on their bits.
    pub(super) fn encodes(&self) -> bool {
        self.state.on(Capability::FramebufferSrgb) && self.logic_op().is_none()
    }

    pub fn outputs(&self) -> Outputs {
        let storage = |it: ColorFormat| if self.encodes() { it.storage } else { it.storage.raw() };
        Outputs(self.drawn_formats().map(|format| format.map(storage)))
    }

    pub fn masks_indices(&self) -> bool {
        self.config.color_index && self.state.color.index_mask as u8 != u8::MAX
    }

    pub(super) fn is_multisampling(&self) -> bool {
        self.config.multisampled && self.state.on(Capability::Multisample)
    }

    /// The logic operation, if it is enabled. In RGBA mode it then overrides blending.
    pub(super) fn logic_op(&self) -> Option<LogicOp> {
        let enable =
            if self.config.color_index { Capability::IndexLogicOp } else { Capability::ColorLogicOp };
        self.state.on(enable).then_some(self.state.color.logic_op)
    }

    #[inline]
    pub(super) fn object(&self) -> ObjectSource<'a> {
        ObjectSource {
            modelview: &self.matrices.modelview.top,
            rescales_normals: self.state.on(Capability::RescaleNormal)
                && self.programs.stage(StageKind::Vertex).is_none(),
            materials: &self.state.lighting.materials,
            current: &self.state.current,
        }
    }
}

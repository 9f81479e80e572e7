//! What the engine is shown of a context.

use crate::record::Side;
use crate::record::object::ObjectSource;
use crate::record::resource::Canvas;
use crate::rect::Rect;
use crate::state::State;
use crate::state::transform::Matrices;
use crate::{Capability, Config, LogicOp, RenderMode};

bitflags::bitflags! {
    /// What must be rebuilt before the next draw.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Stale: u8 {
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
    }
}

#[derive(Clone, Copy)]
pub(crate) struct StateView<'a> {
    pub state: &'a State,
    pub matrices: &'a Matrices,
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

    /// The colour buffers that draws go to. Where there is no back buffer, the front one stands in.
    pub fn drawn_sides(&self) -> &'static [Side] {
        match self.config.sides(self.state.color.draw_buffer) {
            [] => &[Side::Front],
            sides => sides,
        }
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
            rescales_normals: self.state.on(Capability::RescaleNormal),
            materials: &self.state.lighting.materials,
            current: &self.state.current,
        }
    }
}

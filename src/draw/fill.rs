//! Writing buffers with no test: scissored and masked clears, and stencil and depth images.

use glam::{Vec2, Vec4};

use super::prepare::Space;
use super::{ShadedState, fixed};
use crate::cpu::{Painter, Vertex};
use crate::record::key::{Features, FixedKey, ShaderKey, StencilKey};
use crate::record::{Clear, Dynamic};
use crate::rect::Rect;
use crate::{CompareFunc, Context, LogicOp, StencilOp};

impl Context {
    /// The state that writes the buffers which `values` has, with no test.
    pub(super) fn direct_state(&mut self, values: Clear, added: Features) -> ShadedState {
        let FixedKey { write_mask, has_depth_stencil, multisampled, .. } = self.prepared.fixed;
        let replace = StencilKey {
            function: CompareFunc::Always,
            operations: [StencilOp::Replace; 3],
            value_mask: u8::MAX,
            write_mask: self.state.stencil.write_mask as u8,
        };
        let fixed = FixedKey {
            depth: values.depth.map(|_| (CompareFunc::Always, true)),
            stencil: values.stencil.map(|_| replace),
            write_mask: values.color.map_or([false; 4], |_| write_mask),
            has_depth_stencil,
            multisampled,
            ..FixedKey::default()
        };
        let shader = ShaderKey {
            features: self.prepared.shader.features & (Features::INDEXED | Features::TWO_OUTPUTS) | added,
            logic_op: self.masks_indices().then_some(LogicOp::Copy),
            ..ShaderKey::default()
        };
        let dynamic =
            Dynamic { stencil_reference: values.stencil.unwrap_or(0), ..fixed::dynamic(self, Space::Window) };
        self.record_shaded_state(shader, fixed, Space::Window, &dynamic)
    }

    /// Writes `values` over `areas`, heeding only the write masks.
    pub(crate) fn fill(&mut self, values: Clear, areas: &[Rect]) {
        if !self.attach_for_drawing() {
            return;
        }
        let state = self.direct_state(values, Features::empty());
        let color = values.color.unwrap_or_default() * if self.config.color_index { 255.0 } else { 1.0 };
        let vertex = Vertex::plain(Vec4::new(0.0, 0.0, values.depth.unwrap_or(0.0), 1.0), color);

        let counter = self.recorder.count_with(None);
        self.recorder.close_snapshot();
        let mut painter = Painter::new(&mut self.recorder, &state, self.prepared.scissor);
        for area in areas {
            let ends =
                [[area.x, area.y], [area.right(), area.top()]].map(|end| Vec2::from(end.map(|at| at as f32)));
            painter.rectangle(&vertex, ends, |_| Vec4::ZERO);
        }
        self.recorder.count_with(counter);
    }
}

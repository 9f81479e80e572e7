//! The raster position.

use glam::{Vec4, Vec4Swizzles};

use super::Context;
use crate::arrays::plain_vector;
use crate::draw::Stale;
use crate::state::attribute::Attribute;
use crate::state::raster::{Anchor, RasterPosition};
use crate::value::{saturate, saturate_color};
use crate::{FogSource, RenderMode, Result, Scalar};

impl Context {
    /// `glRasterPos`, with 2, 3 or 4 coordinates.
    pub fn raster_pos<T: Scalar, const N: usize>(&mut self, coordinates: [T; N]) -> Result<()> {
        const { assert!(N >= 2, "a position has 2, 3 or 4 coordinates") };
        let position = plain_vector(coordinates);
        self.command(Stale::empty(), move |gl| {
            let (engine, view) = gl.drawing();
            match engine.raster_position(&view, position) {
                Some(position) => gl.move_raster_position(position),
                None => gl.state.raster_position.valid = false,
            }
            Ok(())
        })
    }

    /// `glWindowPos`, with 2 or 3 coordinates.
    pub fn window_pos<T: Scalar, const N: usize>(&mut self, coordinates: [T; N]) -> Result<()> {
        const { assert!(N == 2 || N == 3, "a window position has 2 or 3 coordinates") };
        let position: Vec4 = plain_vector(coordinates);
        self.command(Stale::empty(), move |gl| {
            let (current, [near, far]) = (&gl.state.current, gl.state.viewport.depth_range);
            let uses_fog_coord = gl.state.fog.source == FogSource::FogCoord;
            let depth = near + saturate(position.z) * (far - near);
            gl.move_raster_position(RasterPosition {
                valid: true,
                window: position.xy().extend(depth).extend(1.0),
                anchor: Anchor::in_window([depth; 2]),
                distance: if uses_fog_coord { current[Attribute::FogCoord].x } else { 0.0 },
                color: saturate_color(current[Attribute::Color]),
                secondary_color: saturate_color(current[Attribute::SecondaryColor]),
                index: current[Attribute::Index].x,
                tex_coords: std::array::from_fn(|unit| current[Attribute::tex_coord(unit)]),
            });
            Ok(())
        })
    }

    fn move_raster_position(&mut self, position: RasterPosition) {
        self.state.raster_position = position;
        if self.render_mode == RenderMode::Select {
            self.engine.observer_mut().selection.hit(position.window.z);
        }
    }
}

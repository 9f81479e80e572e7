//! How points, lines and polygons are rasterised.

use super::Context;
use crate::draw::Stale;
use crate::error::check_value;
use crate::pixel::{ClientImage, Packer};
use crate::value::saturate;
use crate::{Face, PixelFormat, PixelType, PixelsMut, PointParam, PolygonMode, Result, Value, Winding};

const STIPPLE_SIZE: [u32; 2] = [32; 2];

impl Context {
    /// `glPointSize`
    pub fn point_size(&mut self, size: f32) -> Result<()> {
        self.command(Stale::SHADER, move |gl| {
            check_value(size > 0.0, "point size", size, "more than 0")?;
            gl.state.point.size = size;
            Ok(())
        })
    }

    /// `glPointParameter`
    pub fn point_parameter(&mut self, parameter: PointParam, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(Stale::SHADER, move |gl| parameter.set(&mut gl.state.point, &value))
    }

    /// `glLineWidth`
    pub fn line_width(&mut self, width: f32) -> Result<()> {
        self.command(Stale::FRAGMENT, move |gl| {
            check_value(width > 0.0, "line width", width, "more than 0")?;
            gl.state.line.width = width;
            Ok(())
        })
    }

    /// `glLineStipple`. `factor` is clamped to 1..=256.
    pub fn line_stipple(&mut self, factor: i32, pattern: u16) -> Result<()> {
        self.set(Stale::FRAGMENT, move |state| {
            (state.line.stipple_repeat, state.line.stipple_pattern) = (factor.clamp(1, 256) as u32, pattern);
        })
    }

    /// `glCullFace`
    pub fn cull_face(&mut self, face: Face) -> Result<()> {
        self.set(Stale::FIXED | Stale::SHADER, move |state| state.polygon.cull_face = face)
    }

    /// `glFrontFace`
    pub fn front_face(&mut self, winding: Winding) -> Result<()> {
        self.set(Stale::FIXED, move |state| state.polygon.front_face = winding)
    }

    /// `glPolygonMode`
    pub fn polygon_mode(&mut self, face: Face, mode: PolygonMode) -> Result<()> {
        self.set(Stale::SHADER, move |state| state.polygon.modes[face.sides()].fill(mode))
    }

    /// `glPolygonOffset`
    pub fn polygon_offset(&mut self, factor: f32, units: f32) -> Result<()> {
        self.set(Stale::FRAGMENT, move |state| {
            (state.polygon.offset_factor, state.polygon.offset_units) = (factor, units)
        })
    }

    /// `glPolygonStipple`: a bitmap of 32 by 32, which lies as the unpack modes say.
    pub fn polygon_stipple(&mut self, bitmap: &[u8]) -> Result<()> {
        let image = ClientImage::bitmap(Some(bitmap), STIPPLE_SIZE, self.stores.unpack);
        self.image_command(Stale::FRAGMENT, image, |gl, image| {
            image.bits(&mut gl.bitmap_words)?;
            gl.state.polygon_stipple.copy_from_slice(&gl.bitmap_words);
            Ok(())
        })
    }

    /// `glGetPolygonStipple`: writes a bitmap of 32 by 32, as the pack modes say.
    pub fn get_polygon_stipple(&self, bitmap: &mut [u8]) -> Result<()> {
        self.check_outside_begin()?;
        let room = PixelsMut::new(PixelFormat::ColorIndex, PixelType::Bitmap, bitmap);
        let mut packer = Packer::new(room, &STIPPLE_SIZE, self.stores.pack)?;
        for row in self.state.polygon_stipple.iter() {
            packer.row(&std::array::from_fn::<_, 32, _>(|x| (row >> x & 1).to_ne_bytes()));
        }
        Ok(())
    }

    /// `glSampleCoverage`
    pub fn sample_coverage(&mut self, value: f32, invert: bool) -> Result<()> {
        self.set(Stale::FRAGMENT, move |state| {
            (state.multisample.coverage, state.multisample.invert) = (saturate(value), invert);
        })
    }
}

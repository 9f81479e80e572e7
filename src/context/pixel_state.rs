//! Pixel store modes, transfer, maps and zoom.

use super::Context;
use crate::draw::Stale;
use crate::error::check_value;
use crate::limits::PIXEL_MAP_SIZE;
use crate::pixel::Layout;
use crate::value::saturate;
use crate::{PixelFormat, PixelMap, PixelType, Result, Scalar, StoreParam, TransferParam, Value};

impl PixelMap {
    /// Whether the map gives indices, and not colour components.
    #[doc(hidden)]
    pub fn gives_indices(self) -> bool {
        matches!(self, Self::IToI | Self::SToS)
    }
}

impl Context {
    /// `glPixelStore`. It is client state, which display lists never compile.
    pub fn pixel_store(&mut self, parameter: StoreParam, value: impl Into<Value>) -> Result<()> {
        self.check_outside_begin()?;
        parameter.set(&mut self.stores, &value.into())
    }

    /// The bytes that GL reads for an image of this size, under the unpack modes.
    pub fn unpacked_len<const N: usize>(
        &self,
        format: PixelFormat,
        component: PixelType,
        size: [u32; N],
    ) -> Result<usize> {
        Ok(Layout::new(format, component, &size, self.stores.unpack)?.length)
    }

    /// The bytes that GL needs to write an image of this size, under the pack modes.
    pub fn packed_len<const N: usize>(
        &self,
        format: PixelFormat,
        component: PixelType,
        size: [u32; N],
    ) -> Result<usize> {
        Ok(Layout::new(format, component, &size, self.stores.pack)?.length)
    }

    /// `glPixelTransfer`
    pub fn pixel_transfer(&mut self, parameter: TransferParam, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        self.command(Stale::empty(), move |gl| parameter.set(&mut gl.state.pixel_mode, &value))
    }

    /// `glPixelZoom`
    pub fn pixel_zoom(&mut self, x: f32, y: f32) -> Result<()> {
        self.set(Stale::empty(), move |state| state.pixel_mode.zoom = [x, y])
    }

    /// `glPixelMap`. Integers span 0 to 1 in a map that gives colour components.
    pub fn pixel_map<T: Scalar>(&mut self, map: PixelMap, values: &[T]) -> Result<()> {
        let (size, by_index) = (values.len(), (map as usize) < PixelMap::RToR as usize);
        let valid = (1..=PIXEL_MAP_SIZE).contains(&size) && (size.is_power_of_two() || !by_index);
        if let Err(error) =
            check_value(valid, "map size", size as f64, "1 to 256, and a power of two for indices")
        {
            return self.raise(error);
        }
        let entry =
            |value: &T| if map.gives_indices() { value.to_f32() } else { saturate(value.normalized()) };
        let entries: Vec<f32> = values.iter().map(entry).collect();
        self.command(Stale::empty(), move |gl| {
            gl.pixel_maps.0[map as usize].clone_from(&entries);
            Ok(())
        })
    }

    /// `glGetPixelMap`
    pub fn get_pixel_map(&self, map: PixelMap) -> Result<&[f32]> {
        self.check_outside_begin()?;
        Ok(&self.pixel_maps.0[map as usize])
    }
}

//! An X window's extent, and its pictures.

use std::sync::{Arc, OnceLock};

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, MapState};

use super::layout::Layout;
use super::link::Link;
use crate::Image;
use crate::present::host::{Extent, Fit, Host};

struct Window<C: Connection> {
    link: Arc<Link<C>>,
    id: u32,
    layout: Layout,
    fit: Fit,
    /// What counts its frames, from the first on.
    damage: OnceLock<Option<u32>>,
}

/// The host of the window `id`, if there is one and it has true or direct colour.
pub fn host<C: Connection + Send + Sync + 'static>(link: &Arc<Link<C>>, id: u32) -> Option<Arc<dyn Host>> {
    let connection = &link.connection;
    let visual = connection.get_window_attributes(id).ok()?.reply().ok()?.visual;
    let layout = Layout::of_visual(connection.setup(), visual)?;
    // wgpu has no swap chain for 5, 6 or 10 bits of a channel as X orders them. And without DRI3 a driver
    // puts images as if the depth were 24.
    let fit = match layout.depth() {
        24 => Fit::Opaque,
        32 if connection.extension_information("DRI3").ok()?.is_some() => Fit::Translucent,
        _ => Fit::None,
    };
    let fit = if layout.has_bytes() { fit } else { Fit::None };
    Some(Arc::new(Window { link: link.clone(), id, layout, fit, damage: OnceLock::new() }))
}

impl<C: Connection> Window<C> {
    fn damage(&self) -> Option<u32> {
        *self.damage.get()?
    }

    fn visible_extent(&self) -> Option<Extent> {
        let attributes = self.link.connection.get_window_attributes(self.id).ok()?;
        let geometry = self.link.connection.get_geometry(self.id).ok()?;
        // Both replies are taken, or the second's error would be left as an event.
        let (attributes, geometry) = attributes.reply().ok().zip(geometry.reply().ok())?;
        Some(match attributes.map_state {
            MapState::VIEWABLE => Extent::Size([geometry.width.into(), geometry.height.into()]),
            _ => Extent::Hidden,
        })
    }
}

impl<C: Connection + Send + Sync> Host for Window<C> {
    fn extent(&self) -> Extent {
        self.visible_extent().unwrap_or(Extent::Gone)
    }

    fn fit(&self) -> Fit {
        self.fit
    }

    fn takes_pictures(&self) -> bool {
        true
    }

    fn put(&self, picture: &Image, size: [u32; 2]) -> Result<(), String> {
        self.layout.put(&self.link.connection, self.id, size, picture).map_err(|error| error.to_string())
    }

    fn expect_frame(&self) {
        if let Some(damage) = *self.damage.get_or_init(|| self.link.count_frames(self.id)) {
            self.link.expect_frame(damage);
        }
    }

    fn expects_frames(&self) -> bool {
        self.damage.get().is_some_and(|damage| damage.is_none_or(|id| self.link.expected_frames(id) > 0))
    }

    fn await_frames(&self) {
        self.damage().into_iter().for_each(|damage| self.link.await_frames(damage));
    }
}

impl<C: Connection> Drop for Window<C> {
    fn drop(&mut self) {
        self.damage().into_iter().for_each(|damage| self.link.stop_counting(damage));
    }
}

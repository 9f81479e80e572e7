//! What a window system can tell and do for a window, beyond what wgpu asks of it.

use crate::Image;

/// How much of a window there is to show a picture in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Its width and height, of which neither is 0.
    Size([u32; 2]),
    /// It is minimised, or not yet shown.
    Hidden,
    /// It has been destroyed.
    Gone,
}

/// Which swap chain suits a window's pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// One whose alpha is ignored.
    Opaque,
    /// One whose alpha a compositor blends by.
    Translucent,
    /// There is no such swap chain.
    None,
}

/// Runs the showing of a picture with the program's signals held back. A handler that ends the program
/// would find the window locked, and the threads that start meanwhile inherit the mask.
pub type Shield = fn(&mut dyn FnMut());

/// A window, as its window system knows it. Any thread may call it.
pub trait Host: Send + Sync {
    /// Its extent now.
    fn extent(&self) -> Extent;

    /// Which swap chain suits it.
    fn fit(&self) -> Fit {
        Fit::Opaque
    }

    /// Whether it can [`put`](Self::put).
    fn takes_pictures(&self) -> bool {
        false
    }

    /// Whether what is put stays out of sight once a swap chain has shown a frame.
    fn swap_chain_hides_pictures(&self) -> bool {
        false
    }

    /// Fills the window, of `size`, with `picture`. It is there when this returns.
    fn put(&self, _picture: &Image, _size: [u32; 2]) -> Result<(), String> {
        Err("the window takes no pictures".into())
    }

    /// Notes that a frame is about to join the queue of its swap chain.
    fn expect_frame(&self) {}

    /// Whether such frames may have yet to arrive.
    fn expects_frames(&self) -> bool {
        false
    }

    /// Waits until they are in the window. They must have been presented.
    fn await_frames(&self) {}
}

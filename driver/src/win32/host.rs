//! A window's extent, and its pictures.

use std::{num::NonZeroIsize, ptr, sync::Arc};

use raw_window_handle::{Win32WindowHandle, WindowsDisplayHandle};
use relicgl::{
    Image,
    present::{Extent, Host},
};
use windows_sys::Win32::{
    Foundation::{HWND, RECT},
    Graphics::Gdi::*,
    System::LibraryLoader::GetModuleHandleW,
    UI::WindowsAndMessaging::{GA_ROOT, GetAncestor, GetClientRect, IsIconic},
};

use super::gdi::{Dc, Header};
use crate::window::Window;

/// An `HWND`. Windows checks it at each use, on any thread.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hwnd(pub NonZeroIsize);

impl Hwnd {
    /// The window that `dc` draws in.
    pub fn of(dc: Dc) -> Option<Self> {
        // SAFETY: it takes only a handle.
        NonZeroIsize::new(unsafe { WindowFromDC(dc.raw()) } as isize).map(Self)
    }

    pub(super) fn raw(self) -> HWND {
        self.0.get() as HWND
    }

    pub fn exists(self) -> bool {
        self.extent() != Extent::Gone
    }

    pub fn window(self) -> Window {
        let mut handle = Win32WindowHandle::new(self.0);
        // SAFETY: null names the program itself, whose module Vulkan wants beside the window.
        handle.hinstance = NonZeroIsize::new(unsafe { GetModuleHandleW(ptr::null()) } as isize);
        // SAFETY: see the type.
        unsafe { Window::new(WindowsDisplayHandle::new(), handle, None) }.hosted(Some(Arc::new(self)))
    }
}

impl Host for Hwnd {
    fn extent(&self) -> Extent {
        let mut area = RECT::default();
        // SAFETY: the rectangle is writable, and the rest are handles.
        let (exists, is_minimised) = unsafe {
            (GetClientRect(self.raw(), &mut area) != 0, IsIconic(GetAncestor(self.raw(), GA_ROOT)) != 0)
        };
        match (area.right, area.bottom) {
            _ if !exists => Extent::Gone,
            (width @ 1.., height @ 1..) if !is_minimised => Extent::Size([width as u32, height as u32]),
            _ => Extent::Hidden,
        }
    }

    fn takes_pictures(&self) -> bool {
        true
    }

    /// The compositor shows a flipping swap chain in place of all that GDI draws.
    fn swap_chain_hides_pictures(&self) -> bool {
        true
    }

    fn put(&self, picture: &Image, [width, height]: [u32; 2]) -> Result<(), String> {
        let pixels = picture.pixels().iter().map(|&[red, green, blue, _]| [blue, green, red, u8::MAX]);
        let (pixels, size) = (Vec::from_iter(pixels), [picture.width(), picture.height()]);
        let (mut header, [columns, rows]) = (Header::new(size, 32), size.map(|side| side as i32));
        // SAFETY: the header describes the pixels. The DC is not the window's own, which the program may be using.
        unsafe {
            let dc = GetDCEx(self.raw(), ptr::null_mut(), DCX_CACHE | DCX_CLIPSIBLINGS | DCX_CLIPCHILDREN);
            if dc.is_null() {
                return Err("it has no device context".into());
            }
            SetStretchBltMode(dc, COLORONCOLOR);
            let (width, height, bits, info) =
                (width as i32, height as i32, pixels.as_ptr().cast(), header.raw());
            StretchDIBits(dc, 0, 0, width, height, 0, 0, columns, rows, bits, info, DIB_RGB_COLORS, SRCCOPY);
            GdiFlush();
            ReleaseDC(self.raw(), dc);
        }
        Ok(())
    }
}

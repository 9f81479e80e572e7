//! A Win32 window.

use std::{num::NonZeroIsize, ptr, sync::Arc};

use raw_window_handle::{Win32WindowHandle, WindowsDisplayHandle};
use relicgl::present::{Extent, Host};

use crate::window::Window;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetModuleHandleW(name: *const u16) -> isize;
}

// Neither sends the window a message, so any thread may call them.
#[link(name = "user32")]
unsafe extern "system" {
    fn GetClientRect(window: isize, rectangle: *mut [i32; 4]) -> i32;
    fn IsIconic(window: isize) -> i32;
}

struct Win32Window(NonZeroIsize);

/// # Safety
/// The window must live as long as the result.
pub unsafe fn window(hwnd: NonZeroIsize) -> Window {
    let mut handle = Win32WindowHandle::new(hwnd);
    // SAFETY: null names the program itself, whose module Vulkan wants beside the window.
    handle.hinstance = NonZeroIsize::new(unsafe { GetModuleHandleW(ptr::null()) });
    // SAFETY: a window's handle is a number that any thread may use, and the caller keeps it alive.
    unsafe { Window::new(WindowsDisplayHandle::new(), handle, None) }
        .hosted(Some(Arc::new(Win32Window(hwnd))))
}

impl Host for Win32Window {
    fn extent(&self) -> Extent {
        let mut rectangle = [0; 4];
        // SAFETY: both calls check the handle, and the array has the layout of a `RECT`.
        let (exists, is_minimised) =
            unsafe { (GetClientRect(self.0.get(), &mut rectangle) != 0, IsIconic(self.0.get()) != 0) };
        match rectangle {
            _ if !exists => Extent::Gone,
            [_, _, width @ 1.., height @ 1..] if !is_minimised => Extent::Size([width as u32, height as u32]),
            _ => Extent::Hidden,
        }
    }
}

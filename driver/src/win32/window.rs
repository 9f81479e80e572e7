//! The drawable that follows a window.

use std::{
    collections::BTreeMap,
    ptr,
    sync::{
        Arc, Mutex, Weak,
        atomic::{AtomicU32, Ordering::Relaxed},
    },
};

use relicgl::{
    Framebuffer,
    present::{Extent, Host},
};
use windows_sys::Win32::{
    Foundation::{LPARAM, LRESULT, WPARAM},
    Graphics::Gdi::GdiFlush,
    UI::WindowsAndMessaging::*,
};

use super::{
    gdi::{Dc, is_indexed},
    host::Hwnd,
};
use crate::{
    buffers::Buffers,
    drawable::{Drawable, clamp_size},
    native::{Look, Native},
    process::lock,
};

/// How often the windows of the watched threads have been moved or resized.
static CHANGES: AtomicU32 = AtomicU32::new(0);

/// A hook on the messages of one thread's windows.
struct Watch(usize);

impl Watch {
    /// The windows of a thread share one, as Windows limits how many hooks can nest.
    fn on(window: Hwnd) -> Arc<Self> {
        static WATCHES: Mutex<BTreeMap<u32, Weak<Watch>>> = Mutex::new(BTreeMap::new());
        // SAFETY: the process's id is not asked for.
        let thread = unsafe { GetWindowThreadProcessId(window.raw(), ptr::null_mut()) };
        let mut watches = lock(&WATCHES);
        watches.retain(|_, watch| watch.strong_count() > 0);
        watches.get(&thread).and_then(Weak::upgrade).unwrap_or_else(|| {
            // SAFETY: the library is pinned. With no module, a hook on another process is refused.
            let hook = unsafe { SetWindowsHookExW(WH_CALLWNDPROC, Some(notice), ptr::null_mut(), thread) };
            let watch = Arc::new(Self(hook as usize));
            watches.insert(thread, Arc::downgrade(&watch));
            watch
        })
    }
}

unsafe extern "system" fn notice(code: i32, is_own_thread: WPARAM, message: LPARAM) -> LRESULT {
    // SAFETY: with this code, Windows passes the message that it is about to deliver.
    unsafe {
        if code == HC_ACTION as i32 && (*(message as *const CWPSTRUCT)).message == WM_WINDOWPOSCHANGED {
            CHANGES.fetch_add(1, Relaxed);
        }
        CallNextHookEx(ptr::null_mut(), code, is_own_thread, message)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        // SAFETY: it takes only a handle.
        unsafe { UnhookWindowsHookEx(self.0 as HHOOK) };
    }
}

pub struct Win32Window {
    window: Hwnd,
    framebuffer: Framebuffer,
    /// The DC with which a context was last made current here. The program selects its palette into it.
    dc: Mutex<Dc>,
    _watch: Arc<Watch>,
}

impl Win32Window {
    pub fn drawable(window: Hwnd, buffers: Buffers) -> relicgl::Result<(Arc<Drawable>, Arc<Self>)> {
        let drawable = Drawable::new(buffers, clamp_size(visible_size(window).unwrap_or_default()), None)?;
        let framebuffer = drawable.framebuffer().clone();
        window.window().attach(&framebuffer)?;
        let native = Arc::new(Self { window, framebuffer, dc: Mutex::default(), _watch: Watch::on(window) });
        drawable.set_native(Some(native.clone()));
        Ok((drawable, native))
    }

    pub fn take_palette_from(&self, dc: Dc) {
        *lock(&self.dc) = dc;
        dc.lend_palette(&self.framebuffer);
    }
}

fn visible_size(window: Hwnd) -> Option<(u32, u32)> {
    if let Extent::Size(size) = window.extent() { Some(size.into()) } else { None }
}

impl Native for Win32Window {
    /// A minimised window keeps the buffers that it had.
    fn size(&self, _: Look) -> Option<(u32, u32)> {
        visible_size(self.window)
    }

    fn news(&self) -> u64 {
        CHANGES.load(Relaxed).into()
    }

    fn catch_up(&self) {
        // SAFETY: it has no preconditions.
        unsafe { GdiFlush() };
        let dc = *lock(&self.dc);
        // A DC that was released can be another window's by now.
        if is_indexed(&self.framebuffer) && Hwnd::of(dc) == Some(self.window) {
            dc.lend_palette(&self.framebuffer);
        }
    }
}

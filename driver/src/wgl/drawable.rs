//! The pixel format and the drawable of each window and memory DC.
//!
//! A Vulkan driver can call gdi32's pixel format calls, and a swap chain can need the window's thread. So no
//! drawable is made or dropped while the table is locked.

use std::{
    collections::BTreeMap,
    ffi::c_void,
    sync::{Arc, Mutex},
};

use super::{
    error::{
        Boolean, ERROR_INVALID_HANDLE, ERROR_INVALID_PIXEL_FORMAT, Result, boolean, call, out_of_resources,
        require,
    },
    format::Format,
};
use crate::{
    drawable::Drawable,
    process::{drop_safely, lock},
    win32::{Dc, Hwnd, MemoryBitmap, Win32Window},
};

/// What a pixel format belongs to. A window's DCs come and go.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Owner {
    Window(Hwnd),
    Memory(Dc),
}

impl Owner {
    fn of(dc: Dc) -> Result<Self> {
        let memory = dc.is_memory().then_some(Self::Memory(dc));
        memory.or_else(|| Hwnd::of(dc).map(Self::Window)).ok_or(ERROR_INVALID_HANDLE)
    }

    fn exists(self) -> bool {
        match self {
            Self::Window(window) => window.exists(),
            Self::Memory(dc) => dc.is_memory(),
        }
    }

    fn open(self, format: Format) -> relicgl::Result<Opened> {
        Ok(match self {
            Self::Window(window) => {
                let (drawable, window) = Win32Window::drawable(window, format.buffers)?;
                Opened { drawable, window: Some(window) }
            }
            Self::Memory(dc) => {
                Opened { drawable: MemoryBitmap::drawable(dc, format.buffers)?, window: None }
            }
        })
    }
}

struct Entry {
    format: Format,
    /// From when a context is first made current here.
    opened: Option<Opened>,
    /// The swap interval of the drawable that was last closed here.
    interval: Option<u32>,
}

impl Entry {
    fn close(&mut self) -> Option<Opened> {
        let opened = self.opened.take()?;
        self.interval = Some(opened.drawable.swap_interval());
        Some(opened)
    }
}

#[derive(Clone)]
struct Opened {
    drawable: Arc<Drawable>,
    window: Option<Arc<Win32Window>>,
}

static OWNERS: Mutex<BTreeMap<Owner, Entry>> = Mutex::new(BTreeMap::new());

/// Frees what belonged to windows and DCs that have gone.
fn sweep() {
    let mut owners = lock(&OWNERS);
    let gone = Vec::from_iter(owners.keys().copied().filter(|owner| !owner.exists()));
    let _entries = Vec::from_iter(gone.iter().map(|owner| owners.remove(owner)));
    drop(owners);
}

fn entry<T>(owner: Owner, body: impl FnOnce(&mut Entry) -> T) -> Result<T> {
    lock(&OWNERS).get_mut(&owner).map(body).ok_or(ERROR_INVALID_PIXEL_FORMAT)
}

pub fn format_of(dc: Dc) -> Result<Format> {
    entry(Owner::of(dc)?, |entry| entry.format)
}

/// The drawable of `dc`, unless no context has been current on it.
pub fn find(dc: Dc) -> Result<Option<Arc<Drawable>>> {
    entry(Owner::of(dc)?, |entry| Some(entry.opened.as_ref()?.drawable.clone()))
}

/// The drawable of `dc`, for a context that is being made current.
pub fn open(dc: Dc) -> Result<Arc<Drawable>> {
    sweep();
    let owner = Owner::of(dc)?;
    let Opened { drawable, window } = match entry(owner, |entry| entry.opened.clone().ok_or(entry.format))? {
        Ok(opened) => opened,
        Err(format) => {
            let opened = owner.open(format).map_err(out_of_resources)?;
            if let Some(interval) = entry(owner, |entry| entry.interval)? {
                opened.drawable.set_swap_interval(interval);
            }
            // Another thread may have been quicker.
            entry(owner, |entry| entry.opened.get_or_insert_with(|| opened.clone()).clone())?
        }
    };
    window.inspect(|window| window.take_palette_from(dc));
    Ok(drawable)
}

/// Frees every drawable, once there is no context. A program may give its window to another renderer next.
pub fn close_all() {
    let opened = Vec::from_iter(lock(&OWNERS).values_mut().map(Entry::close));
    drop_safely(opened);
}

#[unsafe(no_mangle)]
extern "system" fn wglGetPixelFormat(dc: Dc) -> i32 {
    call(0, || Ok(format_of(dc)?.number))
}

/// The descriptor is only for metafiles. A format, once set, stays.
#[unsafe(no_mangle)]
extern "system" fn wglSetPixelFormat(dc: Dc, number: i32, _descriptor: *const c_void) -> Boolean {
    boolean(|| {
        sweep();
        let (owner, format) = (Owner::of(dc)?, Format::find(number)?);
        let fresh = Entry { format, opened: None, interval: None };
        let kept = lock(&OWNERS).entry(owner).or_insert(fresh).format;
        require(kept == format, ERROR_INVALID_PIXEL_FORMAT)
    })
}

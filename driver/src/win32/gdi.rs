//! Device contexts, their palettes, and the headers of bitmaps. GDI checks each handle, so any is safe.

use std::ptr;

use relicgl::{Framebuffer, limits::PALETTE_SIZE};
use windows_sys::Win32::Graphics::Gdi::*;

use crate::process::report;

/// Which of a call's two forms takes a character's code: the `A` or the `W`.
#[derive(Clone, Copy)]
pub enum Encoding {
    Ansi,
    Wide,
}

/// An `HDC`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Dc(pub usize);

impl Dc {
    pub(super) fn raw(self) -> HDC {
        self.0 as HDC
    }

    pub fn is_memory(self) -> bool {
        // SAFETY: it takes only a handle.
        unsafe { GetObjectType(self.raw()) == OBJ_MEMDC as u32 }
    }

    pub(super) fn selected(self, kind: OBJ_TYPE) -> HGDIOBJ {
        // SAFETY: it takes only a handle.
        unsafe { GetCurrentObject(self.raw(), kind as u32) }
    }

    /// `GetGlyphOutline`, which fails for a raster font. It gives the length of the data in bytes, and fills
    /// `room` with them unless that is empty.
    pub(super) fn glyph(
        self,
        encoding: Encoding,
        code: u32,
        format: u32,
        room: &mut [i32],
    ) -> Option<(GLYPHMETRICS, usize)> {
        let fetch = match encoding {
            Encoding::Ansi => GetGlyphOutlineA,
            Encoding::Wide => GetGlyphOutlineW,
        };
        let one = FIXED { value: 1, fract: 0 };
        let (identity, mut metrics) =
            (MAT2 { eM11: one, eM22: one, ..MAT2::default() }, GLYPHMETRICS::default());
        let data = if room.is_empty() { ptr::null_mut() } else { room.as_mut_ptr().cast() };
        // SAFETY: it is told how much room there is.
        let bytes = unsafe {
            fetch(self.raw(), code, format, &mut metrics, size_of_val(room) as u32, data, &identity)
        };
        Some((metrics, bytes.cast_signed().try_into().ok()?))
    }

    /// Gives a colour-index framebuffer the palette that the program has selected here, if it has. A DC
    /// that was released, or was only fetched for a swap, has the stock one.
    pub fn lend_palette(self, framebuffer: &Framebuffer) {
        if !is_indexed(framebuffer) {
            return;
        }
        let (palette, mut entries) = (self.selected(OBJ_PAL), [PALETTEENTRY::default(); PALETTE_SIZE]);
        // SAFETY: there is room for the entries that are asked for.
        let count = unsafe {
            if palette == GetStockObject(DEFAULT_PALETTE) {
                return;
            }
            GetPaletteEntries(palette, 0, PALETTE_SIZE as u32, entries.as_mut_ptr())
        };
        let colors = entries.map(|entry| [entry.peRed, entry.peGreen, entry.peBlue]);
        report(framebuffer.set_palette(0, &colors[..count as usize]));
    }
}

pub(super) fn is_indexed(framebuffer: &Framebuffer) -> bool {
    framebuffer.config() == framebuffer.config().color_index(true)
}

/// What `GetObject` says of an object.
///
/// # Safety
/// Any bits are a `T`.
pub(super) unsafe fn describe<T: Default>(object: HGDIOBJ) -> Option<T> {
    let (mut description, bytes) = (T::default(), size_of::<T>() as i32);
    // SAFETY: it writes at most `bytes`, and the caller vouches for the result.
    (unsafe { GetObjectW(object, bytes, (&raw mut description).cast()) } == bytes).then_some(description)
}

/// A `BITMAPINFO` with room for any colour table, for rows from the top that are padded to four bytes.
#[repr(C)]
pub(super) struct Header {
    fields: BITMAPINFOHEADER,
    colors: [u32; PALETTE_SIZE],
}

impl Header {
    pub fn new([width, height]: [u32; 2], bits: u16) -> Self {
        let fields = BITMAPINFOHEADER {
            biSize: size_of::<BITMAPINFOHEADER>() as u32,
            biWidth: width as i32,
            biHeight: -(height as i32),
            biPlanes: 1,
            biBitCount: bits,
            ..Default::default()
        };
        Self { fields, colors: [0; PALETTE_SIZE] }
    }

    pub fn with_colors(mut self, colors: &[u32]) -> Self {
        self.colors[..colors.len()].copy_from_slice(colors);
        self
    }

    pub fn row_bytes(&self) -> usize {
        (self.fields.biWidth as usize * usize::from(self.fields.biBitCount)).div_ceil(32) * 4
    }

    pub fn raw(&mut self) -> *mut BITMAPINFO {
        ptr::from_mut(self).cast()
    }
}

/// A memory DC of the driver's own, and the objects that were made for it.
pub(super) struct Scratch {
    pub dc: Dc,
    owned: Vec<HGDIOBJ>,
}

impl Scratch {
    /// One with the font of `like`, which must have one.
    pub fn with_font_of(like: Dc) -> Option<Self> {
        // SAFETY: these take only handles.
        unsafe {
            let scratch = Self { dc: Dc(CreateCompatibleDC(ptr::null_mut()) as usize), owned: Vec::new() };
            (!SelectObject(scratch.dc.raw(), like.selected(OBJ_FONT)).is_null()).then_some(scratch)
        }
    }

    /// Selects a new object, and deletes it in the end.
    pub fn adopt(&mut self, object: HGDIOBJ) -> Option<()> {
        self.owned.push(object);
        // SAFETY: it takes only handles.
        (!unsafe { SelectObject(self.dc.raw(), object) }.is_null()).then_some(())
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // SAFETY: these are its own, and the objects are selected nowhere once the DC has gone.
        unsafe {
            DeleteDC(self.dc.raw());
            for &object in &self.owned {
                DeleteObject(object);
            }
        }
    }
}

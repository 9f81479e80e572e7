//! The bitmap of a memory DC, on which GL and GDI can both draw.
//!
//! GL draws on a framebuffer of the same size. What GDI has changed is copied to that before a frame's first
//! drawing, and the pixels that GL has changed are copied back at each flush.

use std::sync::{
    Arc, Mutex,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use relicgl::{Context, Framebuffer, PixelFormat, PixelType, Pixels, Result};
use windows_sys::Win32::Graphics::Gdi::*;

use super::gdi::{Dc, Header, describe};
use crate::{
    buffers::Buffers,
    drawable::{Drawable, clamp_size},
    native::{Flush, Look, Native},
    process::{lock, report},
};

/// Red, green, blue and alpha; or an index, in the place of red.
type Pixel = [u8; 4];

pub struct MemoryBitmap {
    dc: Dc,
    buffers: Buffers,
    framebuffer: Framebuffer,
    flushes: AtomicU32,
    last: Mutex<Last>,
}

/// What each side held when they were last brought into step, in rows from the top.
#[derive(Default)]
struct Last {
    bitmap: Vec<u8>,
    picture: Vec<Pixel>,
}

/// A copy of the selected bitmap, with 8-bit indices or 32-bit colours.
struct Contents {
    dc: Dc,
    size: (u32, u32),
    header: Header,
    has_indices: bool,
    bytes: Vec<u8>,
}

impl Contents {
    fn of(dc: Dc, wants_indices: bool) -> Option<Self> {
        let bitmap = dc.selected(OBJ_BITMAP);
        // SAFETY: it is plain data.
        let fields: BITMAP = unsafe { describe(bitmap) }?;
        let size = (fields.bmWidth.unsigned_abs(), fields.bmHeight.unsigned_abs());
        if clamp_size(size) != size {
            report(Err(format!("a bitmap of {} by {} is too large to draw on", size.0, size.1)));
            return None;
        }
        let has_indices = wants_indices && fields.bmBitsPixel == 8;
        let mut header = Header::new(size.into(), if has_indices { 8 } else { 32 });
        let mut bytes = vec![0_u8; header.row_bytes() * size.1 as usize];
        // SAFETY: there is room for the rows that the header describes, and for its colours.
        let rows = unsafe {
            GdiFlush();
            GetDIBits(dc.raw(), bitmap, 0, size.1, bytes.as_mut_ptr().cast(), header.raw(), DIB_RGB_COLORS)
        };
        (rows != 0).then_some(Self { dc, size, header, has_indices, bytes })
    }

    fn pixels(&mut self) -> impl Iterator<Item = &mut [u8]> {
        let (width, pixel_bytes) = (self.size.0 as usize, if self.has_indices { 1 } else { 4 });
        let rows = self.bytes.chunks_mut(self.header.row_bytes());
        rows.flat_map(move |row| row.chunks_mut(pixel_bytes).take(width))
    }

    fn write_back(&mut self) {
        let (bitmap, bits) = (self.dc.selected(OBJ_BITMAP), self.bytes.as_ptr().cast());
        // SAFETY: the header describes the bytes.
        unsafe {
            SetDIBits(self.dc.raw(), bitmap, 0, self.size.1, bits, self.header.raw(), DIB_RGB_COLORS);
            GdiFlush();
        }
    }
}

impl MemoryBitmap {
    pub fn drawable(dc: Dc, buffers: Buffers) -> Result<Arc<Drawable>> {
        let buffers = buffers - Buffers::DOUBLE;
        let drawable = Drawable::new(buffers, (1, 1), None)?;
        let (framebuffer, (flushes, last)) = (drawable.framebuffer().clone(), Default::default());
        drawable.set_native(Some(Arc::new(Self { dc, buffers, framebuffer, flushes, last })));
        Ok(drawable)
    }

    fn contents(&self) -> Option<Contents> {
        Contents::of(self.dc, self.buffers.contains(Buffers::COLOR_INDEX))
    }

    /// Gives the framebuffer the bitmap's size and pixels, and returns those.
    fn load(&self, contents: &mut Contents) -> Result<Vec<Pixel>> {
        let (width, height) = contents.size;
        self.framebuffer.resize(width, height)?;
        let (format, pixel_bytes) = match (self.buffers.contains(Buffers::COLOR_INDEX), contents.has_indices)
        {
            (false, _) => (PixelFormat::Rgba, 4),
            (true, true) => (PixelFormat::ColorIndex, 1),
            // Colours do not tell their indices, so the next flush writes every pixel.
            (true, false) => return Ok(Vec::new()),
        };
        let picture = Vec::from_iter(contents.pixels().map(|bytes| match *bytes {
            [blue, green, red, alpha] => [red, green, blue, alpha],
            _ => [bytes[0]; 4],
        }));
        let rows = picture.chunks(width as usize).rev();
        let bytes = Vec::from_iter(rows.flatten().flat_map(|pixel| &pixel[..pixel_bytes]).copied());
        let mut gl = Context::new(&self.framebuffer);
        gl.pixel_store(relicgl::StoreParam::UnpackAlignment, 1)?;
        gl.window_pos([0, 0])?;
        gl.draw_pixels([width, height], Pixels::new(format, PixelType::UnsignedByte, &bytes))?;
        gl.flush().map(|()| picture)
    }

    fn store(&self, gl: &mut Context, mut contents: Contents) -> Result<()> {
        if contents.has_indices {
            // Through a ramp of greys, the picture gives the indices themselves.
            self.framebuffer.set_palette(0, &Vec::from_iter((0..=u8::MAX).map(|index| [index; 3])))?;
        } else {
            self.dc.lend_palette(&self.framebuffer);
        }
        let (image, mut last) = (gl.image()?, lock(&self.last));
        let (is_untouched, mut has_changed) = (contents.bytes == last.bitmap, false);
        let channels = if self.buffers.contains(Buffers::ALPHA) { 4 } else { 3 };
        for (place, (bytes, new)) in contents.pixels().zip(image.pixels()).enumerate() {
            if last.picture.get(place).is_none_or(|old| old[..channels] != new[..channels]) {
                let count = channels.min(bytes.len());
                bytes[..count].copy_from_slice(&[new[2], new[1], new[0], new[3]][..count]);
                has_changed = true;
            }
        }
        if has_changed {
            contents.write_back();
            // A bitmap with fewer bits rounds what it is given.
            let bitmap =
                self.contents().filter(|_| is_untouched).map_or(Vec::new(), |contents| contents.bytes);
            *last = Last { bitmap, picture: image.pixels().into() };
        }
        Ok(())
    }
}

impl Native for MemoryBitmap {
    fn size(&self, _: Look) -> Option<(u32, u32)> {
        let (mut contents, mut last) = (self.contents()?, lock(&self.last));
        let size = contents.size;
        if size != self.framebuffer.size() || contents.bytes != last.bitmap {
            report(self.load(&mut contents).map(|picture| *last = Last { bitmap: contents.bytes, picture }));
        }
        Some(size)
    }

    fn news(&self) -> u64 {
        self.flushes.load(Relaxed).into()
    }

    fn flushed(&self, gl: &mut Context, _: Flush) {
        self.flushes.fetch_add(1, Relaxed);
        // The program may have selected another bitmap, or deleted the DC.
        if let Some(contents) = self.contents().filter(|contents| contents.size == self.framebuffer.size()) {
            report(self.store(gl, contents));
        }
    }
}

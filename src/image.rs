//! A picture in memory, and PNG files.

use std::fs::File;
use std::io::{BufWriter, Cursor};
use std::path::Path;

use crate::memory::{allocate, collect};
use crate::{Error, Result};

/// An RGBA picture with 8 bits to a component. Rows run from the top, as in a file.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    size: [u32; 2],
    pixels: Vec<[u8; 4]>,
}

impl Image {
    pub(crate) fn new(size: [u32; 2], pixels: Vec<[u8; 4]>) -> Self {
        Self { size, pixels }
    }

    /// Decodes a PNG file's contents.
    pub fn from_png(file: &[u8]) -> Result<Self> {
        let invalid = |error| Error::File(format!("cannot decode the PNG: {error}"));
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder
            .set_transformations(png::Transformations::normalize_to_color8() | png::Transformations::ALPHA);
        let mut reader = decoder.read_info().map_err(invalid)?;
        let mut bytes = allocate(reader.output_buffer_size().unwrap_or(usize::MAX), "the PNG")?;
        let frame = reader.next_frame(&mut bytes).map_err(invalid)?;
        let bytes = &bytes[..frame.buffer_size()];
        let pixels = match frame.color_type {
            png::ColorType::GrayscaleAlpha => {
                collect(bytes.as_chunks().0.iter().map(|&[grey, alpha]| [grey, grey, grey, alpha]), "the PNG")
            }
            _ => collect(bytes.as_chunks().0.iter().copied(), "the PNG"),
        };
        Ok(Self::new([frame.width, frame.height], pixels?))
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.size[0]
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.size[1]
    }

    /// All pixels, in rows from the top.
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.pixels
    }

    /// The pixel at GL's window coordinates: from the bottom left.
    ///
    /// # Panics
    ///
    /// If that is outside the image.
    pub fn pixel(&self, x: u32, y: u32) -> [u8; 4] {
        let [width, height] = self.size;
        assert!(x < width && y < height, "pixel ({x}, {y}) is outside the {width} by {height} image");
        self.pixels[(height - 1 - y) as usize * width as usize + x as usize]
    }

    /// Writes a PNG file. It is opaque, as a window would be: alpha is left out.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<()> {
        let rgb = collect(self.pixels.iter().map(|&[red, green, blue, _]| [red, green, blue]), "the PNG")?;
        let write = || -> Result<(), png::EncodingError> {
            let mut encoder =
                png::Encoder::new(BufWriter::new(File::create(&path)?), self.width(), self.height());
            encoder.set_color(png::ColorType::Rgb);

            let mut writer = encoder.write_header()?;
            writer.write_image_data(rgb.as_flattened())?;
            writer.finish()
        };
        write().map_err(|error| Error::File(format!("cannot write {}: {error}", path.as_ref().display())))
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "Image({} by {})", self.width(), self.height())
    }
}

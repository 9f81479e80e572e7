//! Pictures that drivers drew: reading, comparing and saving them.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// Red, green and blue.
pub type Pixel = [u8; 3];

/// Rows of pixels, from the top.
#[derive(Clone)]
pub struct Picture {
    pub width: usize,
    pub pixels: Vec<Pixel>,
}

impl Picture {
    /// A real program's pixel differs when a channel is off by more than this, of 255.
    pub const TOLERANCE: u8 = 16;
    /// The most that [`share_unlike`](Self::share_unlike) may be for a frame of a real program.
    pub const ALLOWED_SHARE: f64 = 0.05;

    /// Reads a binary PPM file whose header is one line.
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        let end = bytes.iter().position(|&byte| byte == b'\n').context("the picture has no header")?;
        let header = String::from_utf8_lossy(&bytes[..end]);
        let numbers: Vec<usize> = header.split(' ').filter_map(|word| word.parse().ok()).collect();
        let pixels = bytes[end + 1..].as_chunks().0.to_vec();
        ensure!(numbers.len() == 3 && numbers[0] * numbers[1] == pixels.len(), "the picture is cut short");
        Ok(Self { width: numbers[0], pixels })
    }

    /// Reads a PNG file of 8-bit RGB or RGBA.
    pub fn read_png(path: &Path) -> Result<Self> {
        let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
        let mut reader = png::Decoder::new(BufReader::new(file)).read_info()?;
        let mut bytes = vec![0; reader.output_buffer_size().context("the picture is too large")?];
        let frame = reader.next_frame(&mut bytes)?;
        let pixels = bytes.chunks(frame.color_type.samples()).map(|pixel| pixel.first_chunk().copied());
        let pixels = pixels.collect::<Option<_>>().context("the picture is not in colour")?;
        Ok(Self { width: frame.width as usize, pixels })
    }

    /// Writes a PNG file, making its folder if need be.
    pub fn save(&self, path: &Path) -> Result<()> {
        fs::create_dir_all(path.parent().context("a picture needs a file name")?)?;
        let height = self.pixels.len() / self.width;
        let mut encoder = png::Encoder::new(File::create(path)?, self.width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgb);
        Ok(encoder.write_header()?.write_image_data(self.pixels.as_flattened())?)
    }

    /// How many pixels differ by more than `tolerance` in a channel. All do if the sizes differ.
    pub fn differing(&self, other: &Self, tolerance: u8) -> usize {
        if (self.width, self.pixels.len()) != (other.width, other.pixels.len()) {
            return self.pixels.len();
        }
        let differ = |a: &Pixel, b: &Pixel| a != b && (0..3).any(|i| a[i].abs_diff(b[i]) > tolerance);
        self.pixels.iter().zip(&other.pixels).filter(|(a, b)| differ(a, b)).count()
    }

    /// The pixels that are off by more than `tolerance`, as a share of those that `expected` drew on.
    pub fn share_unlike(&self, expected: &Self, tolerance: u8) -> Result<f64> {
        let drawn = expected.drawn();
        ensure!(drawn > 0, "the expected picture is blank");
        Ok(expected.differing(self, tolerance) as f64 / drawn as f64)
    }

    /// How many pixels are not of the commonest colour, which is taken for the background.
    pub fn drawn(&self) -> usize {
        let mut counts = HashMap::new();
        for run in self.pixels.chunk_by(Pixel::eq) {
            *counts.entry(run[0]).or_insert(0) += run.len();
        }
        self.pixels.len() - counts.into_values().max().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::Picture;

    #[test]
    fn a_pixel_differs_once_any_channel_is_past_the_tolerance() {
        let black = Picture { width: 3, pixels: vec![[0; 3]; 3] };
        let other = Picture { width: 3, pixels: vec![[8, 8, 8], [0, 0, 9], [9, 9, 9]] };
        assert_eq!(black.differing(&other, 8), 2);
        assert_eq!(black.differing(&Picture { width: 1, pixels: vec![[0; 3]; 3] }, 8), 3);
    }

    #[test]
    fn the_commonest_colour_is_the_background() {
        assert_eq!(Picture { width: 5, pixels: vec![[7; 3], [0; 3], [7; 3], [1; 3], [7; 3]] }.drawn(), 2);
    }
}

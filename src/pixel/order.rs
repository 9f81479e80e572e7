//! Loops between a format's components, a byte each, and RGBA.
//!
//! They work on words with red lowest, which the compiler handles several at a time.

use super::Word;
use super::typed::Loop;
use crate::PixelFormat;

const OPAQUE: u32 = 0xff00_0000;
const COLOR: u32 = !OPAQUE;
/// Multiplies a byte into red, green and blue.
const GREY: u32 = 0x01_0101;

#[inline(always)]
fn swap_red_and_blue(pixel: u32) -> u32 {
    pixel & 0xff00_ff00 | (pixel & 0x00ff_00ff).rotate_left(16)
}

/// `convert` is given a pixel's `N` bytes from the lowest up.
#[inline(always)]
fn spread<const N: usize>(bytes: &[u8], pixels: &mut [Word], convert: impl Fn(u32) -> u32) {
    for (pixel, group) in pixels.iter_mut().zip(bytes.as_chunks::<N>().0) {
        let mut word = [0; 4];
        word[..N].copy_from_slice(group);
        *pixel = convert(u32::from_le_bytes(word)).to_le_bytes();
    }
}

/// Four pixels of three bytes are three words. `convert` gets a stray byte above each.
#[inline(always)]
fn spread_threes(bytes: &[u8], pixels: &mut [Word], convert: impl Fn(u32) -> u32) {
    let ((dozens, last_bytes), (fours, last_pixels)) = (bytes.as_chunks::<12>(), pixels.as_chunks_mut::<4>());
    for (four, dozen) in fours.iter_mut().zip(dozens) {
        let word = |at: usize| u32::from_le_bytes([dozen[at], dozen[at + 1], dozen[at + 2], dozen[at + 3]]);
        *four = [word(0), word(3), word(6), word(8) >> 8].map(|pixel| convert(pixel).to_le_bytes());
    }
    spread::<3>(last_bytes, last_pixels, convert);
}

/// Keeps the lowest `N` bytes of what `convert` gives.
#[inline(always)]
fn gather<const N: usize>(pixels: &[Word], bytes: &mut [u8], convert: impl Fn(u32) -> u32) {
    for (group, &pixel) in bytes.as_chunks_mut::<N>().0.iter_mut().zip(pixels) {
        group.copy_from_slice(&convert(u32::from_le_bytes(pixel)).to_le_bytes()[..N]);
    }
}

#[inline(always)]
fn gather_threes(pixels: &[Word], bytes: &mut [u8], convert: impl Fn(u32) -> u32) {
    let ((dozens, last_bytes), (fours, last_pixels)) = (bytes.as_chunks_mut::<12>(), pixels.as_chunks::<4>());
    for (dozen, four) in dozens.iter_mut().zip(fours) {
        let [a, b, c, d] = four.map(|pixel| convert(u32::from_le_bytes(pixel)) & COLOR);
        *dozen = bytemuck::cast([a | b << 24, b >> 8 | c << 16, c >> 16 | d << 8].map(u32::to_le));
    }
    gather::<3>(last_pixels, last_bytes, convert);
}

#[inline(always)]
fn luminance(pixel: u32) -> u32 {
    ((pixel & 255) + (pixel >> 8 & 255) + (pixel >> 16 & 255)).min(255)
}

impl PixelFormat {
    /// To RGBA, for a format of colours.
    pub(super) fn spreader(self) -> Loop<u8, Word> {
        match self {
            Self::Rgba => |from, to| to.as_flattened_mut().copy_from_slice(from),
            Self::Bgra => |from, to| spread::<4>(from, to, swap_red_and_blue),
            Self::Abgr => |from, to| spread::<4>(from, to, u32::swap_bytes),
            Self::Rgb => |from, to| spread_threes(from, to, |pixel| pixel | OPAQUE),
            Self::Bgr => |from, to| spread_threes(from, to, |pixel| pixel.swap_bytes() >> 8 | OPAQUE),
            Self::Rg => |from, to| spread::<2>(from, to, |pixel| pixel | OPAQUE),
            Self::LuminanceAlpha => |from, to| spread::<2>(from, to, |it| ((it & 255) * 0x0101) | it << 16),
            Self::Luminance => |from, to| spread::<1>(from, to, |grey| (grey * GREY) | OPAQUE),
            Self::Alpha => |from, to| spread::<1>(from, to, |alpha| alpha << 24),
            Self::Blue => |from, to| spread::<1>(from, to, |blue| blue << 16 | OPAQUE),
            Self::Green => |from, to| spread::<1>(from, to, |green| green << 8 | OPAQUE),
            _ => |from, to| spread::<1>(from, to, |red| red | OPAQUE),
        }
    }

    /// From RGBA, for a format of colours. Luminance is the sum of red, green and blue.
    pub(super) fn gatherer(self) -> Loop<Word, u8> {
        match self {
            Self::Rgba => |from, to| to.copy_from_slice(from.as_flattened()),
            Self::Bgra => |from, to| gather::<4>(from, to, swap_red_and_blue),
            Self::Abgr => |from, to| gather::<4>(from, to, u32::swap_bytes),
            Self::Rgb => |from, to| gather_threes(from, to, |pixel| pixel),
            Self::Bgr => |from, to| gather_threes(from, to, |pixel| pixel.swap_bytes() >> 8),
            Self::Rg => |from, to| gather::<2>(from, to, |pixel| pixel),
            Self::LuminanceAlpha => |from, to| gather::<2>(from, to, |it| luminance(it) | it >> 24 << 8),
            Self::Luminance => |from, to| gather::<1>(from, to, luminance),
            Self::Alpha => |from, to| gather::<1>(from, to, |pixel| pixel >> 24),
            Self::Blue => |from, to| gather::<1>(from, to, |pixel| pixel >> 16),
            Self::Green => |from, to| gather::<1>(from, to, |pixel| pixel >> 8),
            _ => |from, to| gather::<1>(from, to, |pixel| pixel),
        }
    }
}

//! The typed loops give what the general path gives, for every format, type and store mode.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::*;
use crate::ColorBuffer;
use crate::state::pixels::{PixelMaps, PixelMode, Store};

const ROUNDS: usize = 12;
const ROWS: u32 = 2;

/// Calls `check` with each legal format and type, in several widths and store modes.
fn for_each_layout(mut check: impl FnMut(&mut TestRng, Layout)) {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    for (&format, &component) in
        PixelFormat::ALL.iter().flat_map(|format| PixelType::ALL.iter().map(move |it| (format, it)))
    {
        for round in 0..ROUNDS {
            let mut below = |bound: u32| (random.next_u32() % bound) as usize;
            let width = if round == 0 { 1500 } else { 1 + below(40) };
            let store = Store {
                swap_bytes: round % 3 == 2,
                lsb_first: below(2) == 1,
                row_length: width + below(9),
                skip: [below(11), below(2), 0],
                alignment: 1 << below(4),
                image_height: 0,
            };
            if let Ok(layout) = Layout::new(format, component, &[width as u32, ROWS], store) {
                check(&mut random, layout);
            }
        }
    }
}

fn noise(random: &mut TestRng, length: usize) -> Vec<u8> {
    (0..length).map(|_| random.next_u32() as u8).collect()
}

fn fraction(random: &mut TestRng) -> f32 {
    (random.next_u32() >> 8) as f32 / 16_777_215.0
}

#[test]
fn typed_loops_unpack_as_the_general_path_does() {
    let (plain, maps) = (PixelMode::new(ColorBuffer::Front), PixelMaps(std::array::from_fn(ramp)));
    let color_scale = glam::vec4(0.5, 2.0, -1.0, 0.7);
    let scaled = PixelMode { color_scale, color_bias: glam::Vec4::splat(0.1), depth_scale: 0.5, ..plain };
    let mapped = PixelMode { map_color: true, map_stencil: true, index_shift: 1, index_offset: 3, ..plain };
    for_each_layout(|random, layout| {
        let Layout { format, component, size: [width, ..], store, .. } = layout;
        let mut bytes = noise(random, layout.length);
        if component == PixelType::Float && !store.swap_bytes {
            // Half stay as noise, which has infinities and NaNs.
            for float in bytes.as_chunks_mut().0.iter_mut().step_by(2) {
                *float = (fraction(random) * 1.2 - 0.1).to_ne_bytes();
            }
        }
        let image =
            ClientImage::new(Pixels::new(format, component, &bytes), &[width as u32, ROWS], store).unwrap();
        let kinds = [Some(format.kind()), (format.kind() == Kind::Index).then_some(Kind::Color)];
        for (kind, mode) in
            kinds.into_iter().flatten().flat_map(|it| [&plain, &scaled, &mapped].map(|mode| (it, mode)))
        {
            let mut unpacker = image.unpacker(kind, Transfer { mode, maps: &maps }).unwrap();
            let (mut typed, mut general) = (vec![[1; 4]; width], vec![[2; 4]; width]);
            unpacker.general_row(1, &mut general);
            if !unpacker.typed_row(1, &mut typed) {
                assert!(
                    component == PixelType::Bitmap || !std::ptr::eq(mode, &plain),
                    "no loop for {layout:?}"
                );
            } else if kind == Kind::DepthStencil {
                // The general path takes depth through a float, which can move it by one step.
                let words = |words: Vec<Word>| words.into_iter().map(u32::from_ne_bytes);
                assert!(words(typed).zip(words(general)).all(|(a, b)| [0, 256].contains(&a.abs_diff(b))));
            } else {
                assert_eq!(typed, general, "{layout:?} as {kind:?}");
            }
        }
    });
}

fn ramp(map: usize) -> Vec<f32> {
    (0..16).map(|entry| ((entry * 7 + map) % 16) as f32 / if map < 2 { 1.0 } else { 15.0 }).collect()
}

#[test]
fn typed_loops_pack_as_the_general_path_does() {
    for_each_layout(|random, layout| {
        let Layout { format, component, size: [width, ..], store, .. } = layout;
        let word = |_| match format.kind() {
            Kind::Depth => fraction(random).to_ne_bytes(),
            // Dark enough that luminance does not always saturate.
            Kind::Color if random.next_u32() % 2 == 0 => (random.next_u32() & 0xff3f_3f3f).to_le_bytes(),
            _ => random.next_u32().to_ne_bytes(),
        };
        let words: Vec<Word> = (1..width).map(word).collect();
        let mut typed = noise(random, layout.length);
        let mut general = typed.clone();
        let [mut by_loops, mut by_numbers] = [&mut typed, &mut general].map(|bytes| {
            let room = PixelsMut::new(format, component, bytes);
            Packer::new(room, &[width as u32, ROWS], store).unwrap().within(1..width, 1)
        });
        by_numbers.general_row(&words);
        if !by_loops.typed_row(&words) {
            assert_eq!(component, PixelType::Bitmap, "no loop for {layout:?}");
        } else if format.channels().contains(&layout::LUMINANCE) && component.bits() == 32 {
            // The general path sums in floats, whose rounding shows in 32 bits.
            let [typed, general] = [typed, general].map(|bytes| {
                let mut components = Vec::new();
                layout.read_components(&bytes, 1, &mut components);
                components.split_off(format.channels().len())
            });
            assert!(typed.iter().zip(general).all(|(one, other)| (one - other).abs() < 2e-7), "{layout:?}");
        } else {
            assert_eq!(typed, general, "{layout:?}");
        }
    });
}

#[test]
fn a_bitmap_read_by_bytes_has_the_bits_that_are_read_one_by_one() {
    for_each_layout(|random, layout| {
        if layout.component == PixelType::Bitmap {
            let (bytes, mut words, mut bits) = (noise(random, layout.length), Vec::new(), Vec::new());
            layout.read_bits(&bytes, 1, &mut words);
            layout.read_indices(&bytes, 1, &mut bits);
            let word = |bits: &[u32]| bits.iter().rfold(0, |word, bit| word << 1 | bit);
            assert_eq!(words, Vec::from_iter(bits.chunks(32).map(word)), "{layout:?}");
        }
    });
}

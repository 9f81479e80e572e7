//! Memory that runs out, on the host and on the device, and input that would need too much.

use relicgl::*;

use crate::allocator::with_largest_block;
use crate::child::{in_child, with};
use crate::support::*;

/// Enough for all ordinary work, and a quarter of an image of `LARGE`.
const LARGEST_BLOCK: usize = 8 << 20;
const LARGE: [u32; 2] = [4096, 2048];
const LARGE_PIXELS: usize = 1 << 23;
const IMAGE: ImageTarget = ImageTarget::Texture2D;

type Case<'a> = (&'a str, &'a mut dyn FnMut(&mut Context) -> Result<()>);

/// Runs each case where memory is `short`, and again where it is not. The context must still draw.
fn fails_and_recovers(
    gl: &mut Context,
    short: impl Fn(&mut dyn FnMut() -> Result<()>) -> Result<()>,
    cases: &mut [Case],
) {
    for (name, case) in cases {
        let mut run = || case(gl).and(gl.finish());
        let outcome = short(&mut run);
        assert!(matches!(outcome, Err(Error::OutOfMemory(_))), "{name}: {outcome:?}");
        assert_eq!(run(), Ok(()), "{name}, with memory again");
        gl.disable(Capability::Texture2D).unwrap();
        gl.color(color_number(name.len()));
        cover(gl).unwrap();
        let color: [u8; 4] = read_at(gl, [3, 3], PixelFormat::Rgba, PixelType::UnsignedByte);
        assert_eq!(color, color_number(name.len()), "after {name}");
    }
}

/// Indices of triangles with no area, which span a million elements.
fn spread_indices() -> Vec<u32> {
    (0..1 << 20).collect()
}

fn exhaust_the_host() -> Result<()> {
    let mut gl = context();
    gl.resize(LARGE[0], LARGE[1])?;
    let bytes = vec![0_u8; LARGE_PIXELS];
    let pixels = Pixels::new(PixelFormat::Luminance, PixelType::UnsignedByte, &bytes);
    let (corners, indices) = (vec![[0.0_f32; 3]; 1 << 20], spread_indices());
    let arrays = enabled([(ClientArray::Vertex, Array::new(&corners))]);
    let mut texels = vec![0_u8; LARGE_PIXELS];
    let cases: &mut [Case] = &mut [
        ("an image", &mut |gl| gl.image().map(drop)),
        ("copying stencil", &mut |gl| gl.copy_pixels([0, 0], LARGE, CopyType::Stencil)),
        ("a texture", &mut |gl| gl.tex_image(IMAGE, 0, InternalFormat::Rgba, LARGE, 0, pixels)),
        ("reading a texture that the GPU has changed", &mut |gl| {
            gl.copy_tex_sub_image(IMAGE, 0, [0, 0], [0, 0], LARGE)?;
            gl.get_tex_image(IMAGE, 0, PixelsMut::new(PixelFormat::Red, PixelType::UnsignedByte, &mut texels))
        }),
        ("a buffer object", &mut |gl| {
            gl.bind_buffer(BufferTarget::Array, 1)?;
            gl.buffer_data(BufferTarget::Array, &corners, BufferUsage::StaticDraw)
        }),
        ("an indexed draw", &mut |gl| gl.draw_elements(&arrays, Mode::Triangles, &indices)),
        ("compiling a list", &mut |gl| {
            gl.new_list(1, ListMode::Compile)?;
            gl.draw_elements(&arrays, Mode::Triangles, &indices).and(gl.end_list())
        }),
        ("calling a list", &mut |gl| gl.call_list(1)),
        ("names", &mut |gl| gl.gen_lists(1 << 20).map(drop)),
    ];
    fails_and_recovers(&mut gl, |run| with_largest_block(LARGEST_BLOCK, run), cases);
    Ok(())
}

#[test]
fn a_command_that_exhausts_host_memory_fails_and_works_once_there_is_more() {
    in_child(with(&[]), || exhaust_the_host().unwrap());
}

#[test]
fn pixels_are_drawn_copied_and_read_with_no_copy_of_the_whole_image() {
    let move_pixels = |gl: &mut Context, bytes: &mut [u8]| {
        gl.draw_pixels(LARGE, Pixels::new(PixelFormat::Luminance, PixelType::UnsignedByte, bytes))?;
        gl.pixel_transfer(TransferParam::BlueScale, 2)?;
        gl.copy_pixels([0, 0], LARGE, CopyType::Color)?;
        gl.pixel_transfer(TransferParam::BlueScale, 1)?;
        gl.read_pixels([0, 0], LARGE, PixelsMut::new(PixelFormat::Blue, PixelType::UnsignedByte, bytes))
    };
    in_child(with(&[]), || {
        let (mut gl, mut bytes) = (context(), Vec::from_iter((0..LARGE_PIXELS).map(|n| (n % 101) as u8)));
        gl.resize(LARGE[0], LARGE[1]).unwrap();
        with_largest_block(LARGEST_BLOCK, &mut || move_pixels(&mut gl, &mut bytes)).unwrap();
        assert!(bytes.iter().enumerate().all(|(n, &byte)| usize::from(byte) == n % 101 * 2));
    });
}

/// A software device's memory is the process's own, so a limit on that exhausts it.
#[cfg(target_os = "linux")]
mod device {
    use super::*;

    fn limit_address_space(bytes: libc::rlim_t) {
        let limit = libc::rlimit { rlim_cur: bytes, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the call only reads `limit`.
        assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_AS, &limit) }, 0);
    }

    fn with_48_mib_to_spare(run: &mut dyn FnMut() -> Result<()>) -> Result<()> {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let kib = status.split_once("VmSize:").unwrap().1.split_whitespace().next().unwrap();
        limit_address_space((kib.parse::<libc::rlim_t>().unwrap() << 10) + (48 << 20));
        let outcome = run();
        limit_address_space(libc::RLIM_INFINITY);
        outcome
    }

    fn exhaust() -> Result<()> {
        let (mut gl, size) = (context(), [4096; 2]);
        // Shaders are compiled first, as LLVM aborts where memory is short.
        texture_2d(&mut gl, InternalFormat::Rgba, [1, 1], &[GREEN])?;
        assert_eq!(sample(&mut gl, [0.0]), GREEN);
        gl.tex_image(IMAGE, 0, InternalFormat::Rgba, size, 0, Pixels::rgba(&vec![BLUE; 1 << 24]))?;
        let update = vec![RED; 1 << 24];
        let mut staged = context();
        let cases: &mut [Case] = &mut [
            ("a texture", &mut |gl| {
                cover(gl)?;
                gl.image().map(|image| assert_eq!(image.pixel(3, 3), BLUE))
            }),
            ("a colour buffer", &mut |gl| gl.resize(size[0], size[1]).and(gl.clear(Buffers::COLOR))),
            ("accumulation", &mut |gl| gl.clear(Buffers::ACCUM)),
            ("reading", &mut |gl| gl.image().map(drop)),
        ];
        fails_and_recovers(&mut gl, with_48_mib_to_spare, cases);

        // With all on the host in place already, only the memory that it is staged in is missing.
        staged.tex_image(IMAGE, 0, InternalFormat::Rgba, size, 0, Pixels::rgba(&update))?;
        enable_unfiltered(&mut staged, TextureTarget::Texture2D)?;
        assert_eq!(sample(&mut staged, [0.0]), RED);
        staged.tex_sub_image(IMAGE, 0, [0, 0], size, Pixels::rgba(&update))?;
        assert_eq!(code(with_48_mib_to_spare(&mut || staged.finish())), OUT_OF_MEMORY);
        staged.tex_sub_image(IMAGE, 0, [0, 0], [1, 1], Pixels::rgba(&[GREEN]))?;
        assert_eq!(sample(&mut staged, [0.0]), GREEN);
        Ok(())
    }

    #[test]
    fn work_that_exhausts_device_memory_fails_and_is_done_once_there_is_more() {
        let on_lavapipe = |command: &mut std::process::Command| {
            command
                .env("WGPU_ADAPTER_NAME", "llvmpipe")
                .env_remove("VK_DRIVER_FILES")
                .env_remove("VK_ICD_FILENAMES");
        };
        in_child(on_lavapipe, || exhaust().unwrap());
    }
}

#[test]
fn a_draw_of_more_than_a_device_buffer_holds_is_split() -> Result<()> {
    // A position and a colour in each vertex, and 275 MiB in all, where a buffer takes 256.
    let mut vertices = vec![[[0.0_f32; 4]; 2]; 9_000_000];
    let last = vertices.len() - 4;
    for (first, cell) in [(0, 0), (last, 63)] {
        for (vertex, &[x, y]) in vertices[first..][..4].iter_mut().zip(&cell_corners()[4 * cell..]) {
            *vertex = [[x, y, 0.0, 1.0], fractions(color_number(cell))];
        }
    }
    let arrays = colored(Array::field(&vertices, |it| &it[0]), Array::field(&vertices, |it| &it[1]));
    let mut gl = context();
    let work = cost(&mut gl, |gl| gl.draw_arrays(&arrays, Mode::Quads, 0, vertices.len()))?;
    assert!(work.vertex_bytes > 256 << 20, "{work}");
    assert_cells(&mut gl, |cell| cell == 0 || cell == 63, "in order");
    let indices: Vec<u32> = (0..CELL_VERTICES).chain(last..last + 4).map(|index| index as u32).collect();
    gl.draw_elements(&arrays, Mode::Quads, &indices)?;
    assert_cells(&mut gl, |cell| cell == 0 || cell == 63, "indexed");
    Ok(())
}

fn go_past_each_limit() -> Result<()> {
    let (mut gl, none) = (context(), Pixels::none(PixelFormat::Rgba, PixelType::UnsignedByte));
    let (rgba, past) = (InternalFormat::Rgba, |limit: u32| limit + 1);
    let errors = [
        code(gl.tex_image(ImageTarget::Texture2D, 0, rgba, [past(limits::TEXTURE_SIZE), 1], 0, none)),
        code(gl.tex_image(ImageTarget::Texture2D, 0, rgba, [u32::MAX; 2], 0, none)),
        code(gl.tex_image(ImageTarget::Texture2D, 15, rgba, [1, 1], 0, none)),
        code(gl.tex_image(ImageTarget::Texture3D, 0, rgba, [1, 1, past(limits::TEXTURE_3D_SIZE)], 0, none)),
        code(gl.tex_image(ImageTarget::CubeMapPositiveX, 0, rgba, [past(limits::CUBE_MAP_SIZE); 2], 0, none)),
        code(gl.draw_pixels([past(limits::IMAGE_SIZE), 1], none)),
        code(gl.draw_pixels([limits::IMAGE_SIZE; 2], none)),
        code(gl.pixel_map(PixelMap::RToR, &[0.0; limits::PIXEL_MAP_SIZE + 1])),
        code(gl.map(MapTarget::Map1Index, &[MapAxis::new([0.0, 1.0], 1, limits::EVAL_ORDER + 1)], &[0; 40])),
        code(gl.eval_mesh_2(PolygonMode::Fill, [0, i32::MAX], [0, i32::MAX])),
        code(gl.resize(past(limits::FRAMEBUFFER_SIZE), 1)),
    ];
    assert_eq!(errors, [INVALID_VALUE; 11]);
    gl.bind_buffer(BufferTarget::Array, 1)?;
    let too_large =
        gl.buffer_data_zeroed(BufferTarget::Array, limits::BUFFER_SIZE + 1, BufferUsage::StaticDraw);
    assert_eq!(too_large, Err(Error::OutOfMemory("a buffer object of over 2 GiB")));
    assert_eq!(sample(&mut gl, [0.0]), WHITE);
    Ok(())
}

#[test]
fn input_past_a_limit_is_refused_before_memory_is_taken_for_it() {
    in_child(with(&[]), || with_largest_block(LARGEST_BLOCK, go_past_each_limit).unwrap());
}

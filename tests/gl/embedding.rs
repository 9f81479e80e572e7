//! GL on a wgpu program's device, and pictures to and from its textures.

#![cfg(feature = "wgpu-31")]

use std::sync::LazyLock;

use pollster::block_on;
use relicgl::{Buffers, Config, Context, Device, Mode, Result};
use wgpu::{TextureFormat as Format, TextureUsages as Usage};

use crate::support::{BLUE, INVALID_OPERATION, RED, SIDE, code, context_on, picture, pixel};

/// No features, and baseline WebGPU's limits.
static HOST: LazyLock<(wgpu::Device, wgpu::Queue)> = LazyLock::new(|| open(wgpu::Limits::defaults()));

const FORMATS: [Format; 4] =
    [Format::Rgba8Unorm, Format::Rgba8UnormSrgb, Format::Bgra8Unorm, Format::Bgra8UnormSrgb];

fn open(wanted: wgpu::Limits) -> (wgpu::Device, wgpu::Queue) {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle().with_env());
    let adapter = block_on(instance.request_adapter(&Default::default())).expect("the tests need an adapter");
    let required_limits = wanted.or_worse_values_from(&adapter.limits());
    block_on(adapter.request_device(&wgpu::DeviceDescriptor { required_limits, ..Default::default() }))
        .unwrap()
}

fn embedded(config: Config) -> Context {
    context_on(&Device::from_wgpu(&HOST.0, &HOST.1).unwrap(), config)
}

fn texture(format: Format, change: impl FnOnce(&mut wgpu::TextureDescriptor)) -> wgpu::Texture {
    let mut descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST,
        view_formats: &[],
        texture_binding_view_dimension: None,
    };
    change(&mut descriptor);
    HOST.0.create_texture(&descriptor)
}

/// Between RGBA and the order of `format`, either way.
fn reordered(format: Format, [red, green, blue, alpha]: [u8; 4]) -> [u8; 4] {
    let is_bgra = matches!(format, Format::Bgra8Unorm | Format::Bgra8UnormSrgb);
    if is_bgra { [blue, green, red, alpha] } else { [red, green, blue, alpha] }
}

fn filled(format: Format, pixels: &[[u8; 4]]) -> wgpu::Texture {
    let texture = texture(format, |_| ());
    let bytes: Vec<u8> = pixels.iter().flat_map(|&pixel| reordered(format, pixel)).collect();
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * SIDE), ..Default::default() };
    HOST.1.write_texture(texture.as_image_copy(), &bytes, layout, texture.size());
    texture
}

/// A texture's pixels as RGBA, top row first, read by wgpu alone.
fn contents(texture: &wgpu::Texture) -> Vec<[u8; 4]> {
    const PITCH: u32 = wgpu::COPY_BYTES_PER_ROW_ALIGNMENT;
    let (device, queue) = &*HOST;
    let (size, usage) =
        ((PITCH * texture.height()).into(), wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ);
    let buffer = &device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size,
        usage,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(PITCH), ..Default::default() };
    let (mut encoder, (sender, mapped)) =
        (device.create_command_encoder(&Default::default()), std::sync::mpsc::channel());
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer, layout },
        texture.size(),
    );
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., move |outcome| sender.send(outcome).unwrap());
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    mapped.recv().unwrap().unwrap();
    let bytes = buffer.get_mapped_range(..).unwrap();
    let rows = bytes.chunks(PITCH as usize).flat_map(|row| &row.as_chunks().0[..texture.width() as usize]);
    rows.map(|&pixel| reordered(texture.format(), pixel)).collect()
}

/// Every value of every component, with no two rows alike.
fn pattern() -> Vec<[u8; 4]> {
    (0..SIDE * SIDE).map(|n| [n, n / 4, n * 7, n * 3].map(|value| value as u8)).collect()
}

#[test]
fn gl_draws_over_a_texture_and_converts_none_of_its_bytes() -> Result<()> {
    for config in [Config::new(), Config::new().double_buffered(true).multisampled(true)] {
        let mut gl = embedded(config);
        for format in FORMATS {
            let (mut expected, texture) = (pattern(), filled(format, &pattern()));
            gl.copy_from_wgpu(&texture)?;
            assert_eq!(picture(&mut gl).pixels(), expected, "from {format:?}");

            gl.color(RED);
            gl.rect([0, 0], [4, 1])?;
            gl.copy_to_wgpu(&texture)?;
            expected[(SIDE * (SIDE - 1)) as usize..][..4].fill(RED);
            assert_eq!(contents(&texture), expected, "to {format:?}");
        }
    }
    Ok(())
}

#[test]
fn the_picture_is_stretched_to_fit() -> Result<()> {
    let mut gl = embedded(Config::new());
    gl.color(RED);
    gl.rect([0, 16], [16, 32])?;
    let small = texture(Format::Rgba8Unorm, |it| (it.size.width, it.size.height) = (2, 2));
    gl.copy_to_wgpu(&small)?;
    assert_eq!(contents(&small), [RED, [0; 4], [0; 4], [0; 4]]);
    Ok(())
}

#[test]
fn colour_indices_go_out_through_the_palette_and_cannot_come_in() -> Result<()> {
    let (mut gl, texture) = (embedded(Config::new().color_index(true)), texture(Format::Bgra8Unorm, |_| ()));
    gl.framebuffer().unwrap().set_palette(9, &[[0, 0, 255]])?;
    gl.clear_index(9.0)?;
    gl.clear(Buffers::COLOR)?;
    gl.copy_to_wgpu(&texture)?;
    assert_eq!(contents(&texture), [BLUE; (SIDE * SIDE) as usize]);
    assert_eq!(code(gl.copy_from_wgpu(&texture)), INVALID_OPERATION);
    Ok(())
}

#[test]
fn unsuitable_textures_are_refused_and_change_nothing() -> Result<()> {
    let mut gl = embedded(Config::new());
    gl.color(RED);
    gl.rect([0, 0], [4, 4])?;
    let drawable = Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING;
    let destroyed = texture(Format::Rgba8Unorm, |_| ());
    destroyed.destroy();
    let unsuitable = [
        ("integers", texture(Format::Rgba8Uint, |_| ())),
        ("depth", texture(Format::Depth24Plus, |it| it.usage = drawable)),
        ("layers", texture(Format::Rgba8Unorm, |it| it.size.depth_or_array_layers = 2)),
        ("3D", texture(Format::Rgba8Unorm, |it| it.dimension = wgpu::TextureDimension::D3)),
        ("samples", texture(Format::Rgba8Unorm, |it| (it.sample_count, it.usage) = (4, drawable))),
        ("usage", texture(Format::Rgba8Unorm, |it| it.usage = Usage::COPY_DST)),
        ("destroyed", destroyed),
    ];
    for (fault, texture) in unsuitable {
        assert_eq!(code(gl.copy_to_wgpu(&texture)), INVALID_OPERATION, "to {fault}");
        assert_eq!(code(gl.copy_from_wgpu(&texture)), INVALID_OPERATION, "from {fault}");
        assert_eq!(pixel(&mut gl, 1, 1), RED, "{fault}");
    }
    Ok(())
}

#[test]
fn copies_are_refused_inside_begin() -> Result<()> {
    let (mut gl, texture) = (embedded(Config::new()), texture(Format::Rgba8Unorm, |_| ()));
    gl.begin(Mode::Points)?;
    assert_eq!([code(gl.copy_to_wgpu(&texture)), code(gl.copy_from_wgpu(&texture))], [INVALID_OPERATION; 2]);
    gl.end()
}

#[test]
fn a_device_below_what_is_needed_is_refused() {
    let (device, queue) = open(wgpu::Limits::downlevel_webgl2_defaults());
    assert_eq!(code(Device::from_wgpu(&device, &queue)), INVALID_OPERATION);
}

#[test]
fn a_small_device_draws_and_lowers_the_limits() -> Result<()> {
    let (device, queue) = open(wgpu::Limits {
        max_storage_buffers_per_shader_stage: 7,
        max_storage_buffers_in_vertex_stage: 7,
        ..wgpu::Limits::downlevel_defaults()
    });
    crate::small_devices::check_limits(&Device::from_wgpu(&device, &queue)?, 2048)
}

#[test]
fn gl_samples_a_programs_texture_and_draws_into_it_with_no_copy_to_ask_for() -> Result<()> {
    use relicgl::{AttachmentPoint, FramebufferTarget::Draw, ImageTarget, TextureTarget};

    use crate::support::{GREEN, enable_unfiltered, sample};
    let (gl, shared) = (&mut embedded(Config::new()), filled(Format::Rgba8Unorm, &[RED; 1024]));
    let refill = |color: [u8; 4]| {
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * SIDE), ..Default::default() };
        HOST.1.write_texture(shared.as_image_copy(), [color; 1024].as_flattened(), layout, shared.size());
    };
    gl.bind_texture(TextureTarget::Texture2D, 1)?;
    gl.tex_image_from_wgpu(TextureTarget::Texture2D, &shared)?;
    enable_unfiltered(gl, TextureTarget::Texture2D)?;
    assert_eq!(sample(gl, [0.5; 2]), RED);
    refill(BLUE);
    assert_eq!(sample(gl, [0.5; 2]), BLUE);

    gl.bind_texture(TextureTarget::Texture2D, 0)?;
    gl.bind_framebuffer(Draw, 1)?;
    gl.framebuffer_texture(Draw, AttachmentPoint::Color0, ImageTarget::Texture2D, 1, 0, 0)?;
    gl.color(GREEN);
    for background in [RED, BLUE] {
        refill(background);
        gl.rect([0, 0], [1, 1])?;
        gl.flush()?;
        assert_eq!(contents(&shared)[..2], [GREEN, background]);
    }
    let unfit = texture(Format::Bgra8Unorm, |_| ());
    assert_eq!(code(gl.tex_image_from_wgpu(TextureTarget::Texture2D, &unfit)), INVALID_OPERATION);
    Ok(())
}

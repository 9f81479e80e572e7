//! GL inside a wgpu program. The program shades a sky into its texture, GL draws hills over it, and
//! the texture is saved.
//!
//! `cargo run --release --features wgpu-31 --example embed -- [OUT.png]`

use std::error::Error;
use std::fs::File;

use pollster::block_on;
use relicgl::{Array, ClientArray, ClientArrays, Config, Context, Framebuffer, Mode};
use wgpu::TextureUsages as Usage;

/// Rows of 640 pixels need no padding when they are copied out.
const SIZE: wgpu::Extent3d = wgpu::Extent3d { width: 640, height: 400, depth_or_array_layers: 1 };

const SKY: &str = "
@vertex fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(corner & 1, corner >> 1)) * 4.0 - 1.0, 0, 1);
}

@fragment fn sky(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let air = mix(vec3f(0.15, 0.17, 0.42), vec3f(1.0, 0.62, 0.42), at.y / 280.0);
    let from_sun = distance(at.xy, vec2f(420, 170));
    let light = max(1.0 - smoothstep(44.0, 46.0, from_sun), 0.8 * exp(-from_sun / 80.0));
    return vec4f(mix(air, vec3f(1.0, 0.94, 0.76), light), 1);
}";

fn main() -> Result<(), Box<dyn Error>> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle().with_env());
    let adapter = block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = block_on(adapter.request_device(&Default::default()))?;
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: SIZE,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC,
        view_formats: &[],
        texture_binding_view_dimension: None,
    });

    let shared = relicgl::Device::from_wgpu(&device, &queue)?;
    let config = Config::new().multisampled(true);
    let mut gl = Context::new(&Framebuffer::new(&shared, config, SIZE.width, SIZE.height)?);

    draw_sky(&device, &queue, &texture);
    gl.copy_from_wgpu(&texture)?;
    draw_hills(&mut gl)?;
    gl.copy_to_wgpu(&texture)?;

    let path = std::env::args().nth(1).unwrap_or("embed.png".into());
    save(&device, &queue, &texture, &path)?;
    println!("Wrote {path}");
    Ok(())
}

/// The part that is still GL.
fn draw_hills(gl: &mut Context) -> relicgl::Result<()> {
    let far_to_near = [[176_u8, 104, 122], [118, 70, 112], [66, 44, 88], [28, 22, 52]];
    for (row, color) in far_to_near.into_iter().enumerate() {
        let row = row as f32;
        let skyline = |x: f32| 0.1 * (3.0 * x + 2.3 * row).sin() + 0.04 * (8.0 * x - row).sin() - 0.22 * row;
        let strip: Vec<[f32; 2]> =
            (-50..=50).map(|step| step as f32 / 50.0).flat_map(|x| [[x, skyline(x)], [x, -1.0]]).collect();
        let mut arrays = ClientArrays::new();
        arrays.vertex_pointer(Array::new(&strip))?;
        arrays.enable(ClientArray::Vertex);
        gl.color(color);
        gl.draw_arrays(&arrays, Mode::QuadStrip, 0, strip.len())?;
    }
    Ok(())
}

/// The part that is wgpu already.
fn draw_sky(device: &wgpu::Device, queue: &wgpu::Queue, texture: &wgpu::Texture) {
    let source = wgpu::ShaderSource::Wgsl(SKY.into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let (entry_point, targets) = (None, &[Some(texture.format().into())]);
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point,
            compilation_options: Default::default(),
            targets,
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    });
    let view = &texture.create_view(&Default::default());
    let target = wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: Default::default(),
    };
    let mut encoder = device.create_command_encoder(&Default::default());
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(target)],
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    pass.draw(0..3, 0..1);
    drop(pass);
    queue.submit([encoder.finish()]);
}

fn save(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    texture: &wgpu::Texture,
    path: &str,
) -> Result<(), Box<dyn Error>> {
    let buffer = &device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: (4 * SIZE.width * SIZE.height).into(),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * SIZE.width), ..Default::default() };
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer, layout },
        SIZE,
    );
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., drop);
    device.poll(wgpu::PollType::wait_indefinitely())?;

    let mut png = png::Encoder::new(File::create(path)?, SIZE.width, SIZE.height);
    png.set_color(png::ColorType::Rgba);
    Ok(png.write_header()?.write_image_data(&buffer.get_mapped_range(..)?)?)
}

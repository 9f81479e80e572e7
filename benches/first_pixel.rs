//! `cargo bench --bench first_pixel`: the time from starting a process to reading its first pixel,
//! for a headless context and for a bare wgpu triangle.

use std::process::Command;
use std::time::Instant;

use pollster::block_on;

const ROUNDS: usize = 15;
const SIDE: u32 = 64;
const WHITE: [u8; 4] = [255; 4];
type Program = fn() -> [u8; 4];
const PROGRAMS: [(&str, Program); 2] = [("relicgl", with_relicgl), ("wgpu", with_wgpu)];

fn with_relicgl() -> [u8; 4] {
    let mut gl = relicgl::Context::headless(SIDE, SIDE).unwrap();
    gl.begin(relicgl::Mode::Triangles).unwrap();
    [[-1, -1], [3, -1], [-1, 3]].into_iter().for_each(|corner| gl.vertex(corner));
    gl.end().unwrap();
    gl.image().unwrap().pixel(0, 0)
}

const SHADER: &str = "
    @vertex fn corner(@builtin(vertex_index) n: u32) -> @builtin(position) vec4f {
        return vec4f(vec2f(vec2u(n & 1, n >> 1)) * 4.0 - 1.0, 0, 1);
    }
    @fragment fn white() -> @location(0) vec4f { return vec4f(1); }";

fn with_wgpu() -> [u8; 4] {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = block_on(adapter.request_device(&Default::default())).unwrap();
    let (format, size) = (
        wgpu::TextureFormat::Rgba8Unorm,
        wgpu::Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 1 },
    );
    let target = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
        texture_binding_view_dimension: None,
    });
    let buffer = &device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: (SIDE * SIDE * 4).into(),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });

    let mut encoder = device.create_command_encoder(&Default::default());
    let view = &target.create_view(&Default::default());
    let attachment = wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: Default::default(),
    };
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment)],
        ..Default::default()
    });
    pass.set_pipeline(&pipeline(&device, format));
    pass.draw(0..3, 0..1);
    drop(pass);
    let layout =
        wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(SIDE * 4), rows_per_image: None };
    encoder.copy_texture_to_buffer(
        target.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer, layout },
        size,
    );
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., Result::unwrap);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    buffer.get_mapped_range(..).unwrap()[..4].try_into().unwrap()
}

fn pipeline(device: &wgpu::Device, format: wgpu::TextureFormat) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(SHADER.into()),
    });
    let targets = &[Some(format.into())];
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets,
        }),
        multiview_mask: None,
        cache: None,
    })
}

fn main() {
    // Given a program's name, this is one of the processes that are timed.
    let wanted = std::env::args().nth(1);
    if let Some((_, program)) = PROGRAMS.iter().find(|(name, _)| wanted.as_deref() == Some(name)) {
        return assert_eq!(program(), WHITE);
    }
    let mut times = [(); 2].map(|()| Vec::new());
    for _ in 0..ROUNDS {
        for ((name, _), times) in PROGRAMS.iter().zip(&mut times) {
            let start = Instant::now();
            assert!(Command::new(std::env::current_exe().unwrap()).arg(name).status().unwrap().success());
            times.push(start.elapsed());
        }
    }
    let [ours, bare] = times.map(|mut times| *times.select_nth_unstable(ROUNDS / 2).1);
    println!("relicgl {ours:.0?}, bare wgpu {bare:.0?}, ratio {:.2}", ours.div_duration_f64(bare));
}

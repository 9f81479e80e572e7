//! What relicgl needs of a device, and how far it lowers GL's limits to suit one.

use relicgl_compiler::Capacity;
use relicgl_compiler::limits::VARYING_ROWS;
use wgpu::{Features, Limits};

use crate::abilities::Abilities;
use crate::limits::{DRAW_BUFFERS, IMAGE_BYTES, TEXTURE_3D_SIZE, TEXTURE_SIZE};
use crate::record::uniforms::Block;

/// The least with which every draw works. Texture sides above these only raise GL's limits.
const NEEDED: Limits = Limits {
    max_texture_array_layers: 6,
    max_color_attachments: 3,
    max_dynamic_uniform_buffers_per_pipeline_layout: 7,
    max_storage_buffers_per_shader_stage: 7,
    max_storage_buffers_in_vertex_stage: 7,
    max_storage_buffers_in_fragment_stage: 4,
    max_storage_textures_per_shader_stage: 0,
    max_storage_textures_in_vertex_stage: 0,
    max_storage_textures_in_fragment_stage: 0,
    ..Limits::downlevel_defaults()
};

/// What a draw may pass to its fragments beside a program's own: colours, fog, clip distances and built-in values.
const OWN_VARYINGS: u32 = 9;

/// Baseline WebGPU's, and more where that raises a limit of GL's.
const USEFUL: Limits = Limits {
    max_texture_dimension_2d: TEXTURE_SIZE,
    max_buffer_size: 2 * IMAGE_BYTES,
    max_inter_stage_shader_variables: OWN_VARYINGS + VARYING_ROWS as u32,
    max_color_attachment_bytes_per_sample: 16 * (DRAW_BUFFERS as u32 + 1),
    ..Limits::defaults()
};

/// With both, and an adapter that does all with the format, 16-bit images need no floats.
pub(super) const SHORTS: Features =
    Features::TEXTURE_FORMAT_16BIT_NORM.union(Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES);

/// What to ask of an adapter. No limit is above its own.
pub(super) fn request(offered: &Limits, is_baseline: bool) -> Limits {
    if is_baseline { Limits::defaults() } else { USEFUL }.or_worse_values_from(offered)
}

/// Names the limits that are too low, if any is.
pub(super) fn check(offered: &Limits) -> Result<(), String> {
    let mut shortfalls = Vec::new();
    NEEDED.check_limits_with_fail_fn(offered, false, |name, needed, found| {
        shortfalls.push(format!("{name} is {found}, and relicgl needs {needed}"));
    });
    if shortfalls.is_empty() { Ok(()) } else { Err(shortfalls.join("; ")) }
}

/// The bytes of uniforms that a program can see.
pub(super) fn program_window(granted: &Limits) -> usize {
    granted.max_uniform_buffer_binding_size.min(Block::SIZES[Block::Program as usize] as u64) as usize
}

/// Beyond baseline WebGPU's size, the largest buffer is all that a device can allocate at once, and a texture takes
/// more than its texels.
fn largest_image(largest_buffer: u64) -> u64 {
    largest_buffer.div_ceil(2).max(Limits::defaults().max_buffer_size).min(largest_buffer).min(IMAGE_BYTES)
}

pub(super) fn abilities(device: &wgpu::Device) -> Abilities {
    let (granted, features) = (device.limits(), device.features());
    let largest_image = largest_image(granted.max_buffer_size);
    // The largest framebuffer must fit a buffer to be read. A 1D texture is a 2D one to the device.
    let readable_side = 1 << ((largest_image / 4).ilog2() / 2);
    let largest_side = granted.max_texture_dimension_2d.min(readable_side);
    Abilities {
        largest_side,
        largest_3d_side: TEXTURE_3D_SIZE.min(granted.max_texture_dimension_3d),
        largest_image,
        takes_blocks: features.contains(Features::TEXTURE_COMPRESSION_BC),
        has_shorts: features.contains(SHORTS),
        filters_floats: features.contains(Features::FLOAT32_FILTERABLE),
        blends_floats: features.contains(Features::FLOAT32_BLENDABLE),
        attachments: granted.max_color_attachments,
        attachment_bytes: granted.max_color_attachment_bytes_per_sample,
        programs: Capacity {
            // OpenGL 2.0 asks for 8.
            varying_rows: (granted.max_inter_stage_shader_variables - OWN_VARYINGS)
                .clamp(8, VARYING_ROWS.into()) as u8,
            uniform_rows: program_window(&granted) / size_of::<relicgl_compiler::Row>(),
            draw_buffers: DRAW_BUFFERS as u8,
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_is_within_the_adapter_and_what_is_of_use() {
        let offered = Limits { max_color_attachments: 4, max_bind_groups: 32, ..Limits::defaults() };
        assert_eq!(request(&offered, false), Limits { max_color_attachments: 4, ..Limits::defaults() });
        let offered = Limits { max_texture_dimension_2d: 1 << 15, ..offered };
        assert_eq!([true, false].map(|it| request(&offered, it).max_texture_dimension_2d), [8192, 16384]);
    }

    #[test]
    fn an_image_leaves_room_in_the_largest_allocation() {
        assert_eq!(
            [1 << 27, 1 << 28, 1 << 30, (1 << 31) - 1].map(largest_image),
            [1 << 27, 1 << 28, 1 << 29, 1 << 30]
        );
    }

    #[test]
    fn each_shortfall_is_named_with_both_figures() {
        assert_eq!(check(&NEEDED), Ok(()));
        let complaint = check(&Limits { max_bind_groups: 3, max_vertex_buffers: 1, ..NEEDED }).unwrap_err();
        let expected =
            "max_bind_groups is 3, and relicgl needs 4; max_vertex_buffers is 1, and relicgl needs 8";
        assert_eq!(complaint, expected);
    }
}

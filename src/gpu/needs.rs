//! What relicgl needs of a device, and how far it lowers GL's limits to suit one.

use wgpu::Limits;

use crate::limits::{CUBE_MAP_SIZE, FRAMEBUFFER_SIZE, TEXTURE_3D_SIZE};

/// The least with which every draw works. Texture sides above these only raise GL's limits.
const NEEDED: Limits = Limits {
    max_texture_dimension_1d: CUBE_MAP_SIZE,
    max_texture_dimension_2d: CUBE_MAP_SIZE,
    max_texture_dimension_3d: TEXTURE_3D_SIZE,
    max_texture_array_layers: 6,
    max_color_attachments: 3,
    max_dynamic_uniform_buffers_per_pipeline_layout: 6,
    max_storage_buffers_per_shader_stage: 7,
    max_storage_buffers_in_vertex_stage: 7,
    max_storage_buffers_in_fragment_stage: 4,
    max_storage_textures_per_shader_stage: 0,
    max_storage_textures_in_vertex_stage: 0,
    max_storage_textures_in_fragment_stage: 0,
    ..Limits::downlevel_defaults()
};

/// What to ask of an adapter: each limit is the lesser of its own and baseline WebGPU's.
pub(super) fn request(offered: &Limits) -> Limits {
    Limits::defaults().or_worse_values_from(offered)
}

/// Names the limits that are too low, if any is.
pub(super) fn check(offered: &Limits) -> Result<(), String> {
    let mut shortfalls = Vec::new();
    NEEDED.check_limits_with_fail_fn(offered, false, |name, needed, found| {
        shortfalls.push(format!("{name} is {found}, and relicgl needs {needed}"));
    });
    if shortfalls.is_empty() { Ok(()) } else { Err(shortfalls.join("; ")) }
}

/// The side of the largest framebuffer or texture.
pub(super) fn largest_side(granted: &Limits) -> u32 {
    FRAMEBUFFER_SIZE.min(granted.max_texture_dimension_1d).min(granted.max_texture_dimension_2d)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_is_within_both_the_adapter_and_baseline_webgpu() {
        let offered = Limits { max_color_attachments: 4, max_bind_groups: 32, ..Limits::defaults() };
        assert_eq!(request(&offered), Limits { max_color_attachments: 4, ..Limits::defaults() });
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

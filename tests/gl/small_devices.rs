//! GL's limits on a device below baseline WebGPU's: queries, proxies and errors agree, and the largest works.

use relicgl::*;

use crate::support::{BLUE, INVALID_VALUE, code, context_on, cover, enable_unfiltered, pixel};

/// `side` is that of the device's largest texture, and at most 4,096.
pub fn check_limits(device: &Device, side: u32) -> Result<()> {
    let gl = &mut context_on(device, Config::new());
    assert_eq!(device.largest_side(), side);
    assert_eq!(gl.get(StateParam::MaxTextureSize)?, side.into());
    assert_eq!(gl.get(StateParam::MaxRectangleTextureSize)?, side.into());
    assert_eq!(gl.get(StateParam::MaxViewportDims)?, [side; 2].into());

    let (texels, format) = (vec![BLUE; 4 * (side as usize + 2)], InternalFormat::Rgba);
    let define = |gl: &mut Context, target, level, size: [u32; 2], border| {
        gl.tex_image(target, level, format, size, border, Pixels::rgba(&texels))
    };
    for (width, granted) in [(side, side), (side + 1, 0)] {
        define(gl, ImageTarget::Proxy2D, 0, [width, 1], 0)?;
        assert_eq!(gl.get_tex_level_parameter(ImageTarget::Proxy2D, 0, LevelParam::Width)?, granted.into());
    }
    let flat = ImageTarget::Texture2D;
    assert_eq!(code(define(gl, flat, 0, [side + 1, 1], 0)), INVALID_VALUE);
    assert_eq!(code(define(gl, flat, side.ilog2() as usize + 1, [0, 0], 0)), INVALID_VALUE);
    assert_eq!(code(gl.copy_tex_image(flat, 0, format, [0, 0], [side + 1, 1], 0)), INVALID_VALUE);
    // With its border, the second is wider than the device's textures.
    for (size, border) in [([side, 1], 0), ([side + 2, 3], 1)] {
        gl.clear(Buffers::COLOR)?;
        define(gl, flat, 0, size, border)?;
        enable_unfiltered(gl, TextureTarget::Texture2D)?;
        cover(gl)?;
        assert_eq!(pixel(gl, 5, 5), BLUE, "{size:?}");
    }

    assert_eq!(code(Framebuffer::new(device, Config::new(), 1, side + 1)), INVALID_VALUE);
    let widest = Framebuffer::new(device, Config::new(), side, 2)?;
    assert_eq!(code(widest.resize(side + 1, 2)), INVALID_VALUE);
    let gl = &mut Context::new(&widest);
    gl.viewport(0, 0, 2 * side, 2)?;
    assert_eq!(gl.get(StateParam::Viewport)?, [0, 0, side, 2].into());
    gl.color(BLUE);
    gl.rect([-1.0, -1.0], [1.0, 1.0])?;
    assert_eq!(gl.image()?.pixel(side - 1, 1), BLUE);
    Ok(())
}

#[cfg(target_os = "linux")]
mod imitated {
    use super::*;
    use crate::child::{imitating, in_child};

    #[test]
    fn a_raspberry_pi_has_sides_of_4096() {
        in_child(imitating("small-limits"), || check_limits(&Device::new().unwrap(), 4096).unwrap());
    }

    #[test]
    fn the_smallest_device_has_sides_of_2048() {
        in_child(imitating("tiny-limits"), || check_limits(&Device::new().unwrap(), 2048).unwrap());
    }
}

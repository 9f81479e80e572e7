//! Which texels a fragment gets: wrapping, borders, levels of detail, shadows and generated coordinates.

use relicgl::*;

use crate::support::*;

const RGBA: InternalFormat = InternalFormat::Rgba;

fn set(gl: &mut Context, parameter: TexParam, value: impl Into<Value>) -> Result<()> {
    gl.tex_parameter(TextureTarget::Texture2D, parameter, value)
}

fn filter(gl: &mut Context, filter: Filter) -> Result<()> {
    set(gl, TexParam::MinFilter, filter).and(set(gl, TexParam::MagFilter, filter))
}

#[test]
fn each_wrap_mode_works_on_each_axis_with_a_border_colour_or_border_texels() -> Result<()> {
    // A red and a green texel in a blue border. Each row gives their shares at -0.375, 1 and 1.125.
    let cases = [
        (Wrap::Repeat, Filter::Nearest, [[0, 4, 0], [4, 0, 0], [4, 0, 0]]),
        (Wrap::Repeat, Filter::Linear, [[1, 3, 0], [2, 2, 0], [3, 1, 0]]),
        (Wrap::MirroredRepeat, Filter::Linear, [[3, 1, 0], [0, 4, 0], [0, 4, 0]]),
        (Wrap::ClampToEdge, Filter::Linear, [[4, 0, 0], [0, 4, 0], [0, 4, 0]]),
        (Wrap::Clamp, Filter::Nearest, [[4, 0, 0], [0, 4, 0], [0, 4, 0]]),
        (Wrap::Clamp, Filter::Linear, [[2, 0, 2], [0, 2, 2], [0, 2, 2]]),
        (Wrap::ClampToBorder, Filter::Nearest, [[0, 0, 4], [0, 0, 4], [0, 0, 4]]),
        (Wrap::ClampToBorder, Filter::Linear, [[0, 0, 4], [0, 2, 2], [0, 1, 3]]),
    ];
    let bordered = [[BLUE; 4], [BLUE, RED, GREEN, BLUE], [BLUE; 4]];
    for (axis, size, border, texels) in [
        (0, [2, 1], 0, &[RED, GREEN][..]),
        (1, [1, 2], 0, &[RED, GREEN]),
        (0, [4, 3], 1, bordered.as_flattened()),
    ] {
        let mut gl = context();
        gl.tex_image(ImageTarget::Texture2D, 0, RGBA, size, border, Pixels::rgba(texels))?;
        gl.enable(Capability::Texture2D)?;
        set(&mut gl, TexParam::BorderColor, fractions(if border == 0 { BLUE } else { WHITE }))?;
        for (wrap, how, shares) in cases {
            set(&mut gl, [TexParam::WrapS, TexParam::WrapT][axis], wrap)?;
            filter(&mut gl, how)?;
            for (at, [red, green, blue]) in [-0.375, 1.0, 1.125].into_iter().zip(shares) {
                let color = sample(&mut gl, if axis == 0 { [at, 0.5] } else { [0.5, at] });
                assert_near(
                    color,
                    [red, green, blue, 4].map(|share| share as f32 / 4.0),
                    (axis, border, wrap, how, at),
                );
            }
        }
    }
    Ok(())
}

/// Levels of 8, 4, 2 and 1 texels a side, with red of a fifth for each level.
fn mipmapped() -> Result<Context> {
    let mut gl = context();
    for level in 0..4 {
        let texels = [[51 * level as u8, 0, 0, 255]; 64];
        gl.tex_image(ImageTarget::Texture2D, level, RGBA, [8 >> level; 2], 0, Pixels::rgba(&texels))?;
    }
    gl.enable(Capability::Texture2D)?;
    Ok(gl)
}

/// The level that is sampled where a pixel spans this many texels of level 0 along s and t.
fn level_at(gl: &mut Context, span: [f32; 2]) -> Result<f32> {
    let corners = [[0.0, 0.0], [32.0, 0.0], [32.0, 32.0], [0.0, 32.0]];
    let coordinates = corners.map(|[x, y]| [x * span[0] / 8.0, y * span[1] / 8.0]);
    let arrays = enabled([
        (ClientArray::Vertex, Array::new(&corners)),
        (ClientArray::TexCoord, Array::new(&coordinates)),
    ]);
    gl.draw_arrays(&arrays, Mode::Quads, 0, 4)?;
    Ok(f32::from(pixel(gl, 9, 9)[0]) / 51.0)
}

#[test]
fn the_level_of_detail_is_biased_and_clamped() -> Result<()> {
    use TexParam::*;
    let cases: [(f32, f32, &[_]); 9] = [
        (0.5, 0.0, &[]),
        (4.0, 2.0, &[]),
        (64.0, 3.0, &[]),
        (2.0, 1.5, &[(LodBias, 0.5)]),
        (1.0, 1.25, &[(MinLod, 1.25)]),
        (8.0, 0.5, &[(MaxLod, 0.5)]),
        (0.5, 1.0, &[(BaseLevel, 1.0)]),
        (8.0, 2.0, &[(BaseLevel, 1.0), (MaxLevel, 2.0)]),
        (2.0, 2.0, &[(LodBias, 0.75), (MinFilter, Filter::NearestMipmapNearest.to_gl() as f32)]),
    ];
    for (span, expected, parameters) in cases {
        let mut gl = mipmapped()?;
        parameters.iter().try_for_each(|&(parameter, value)| set(&mut gl, parameter, value))?;
        let level = level_at(&mut gl, [span; 2])?;
        assert!((level - expected).abs() < 0.1, "level {level} at {span} with {parameters:?}");
    }
    let mut gl = mipmapped()?;
    gl.tex_env(EnvParam::LodBias, -2)?;
    set(&mut gl, LodBias, 1)?;
    assert_eq!(level_at(&mut gl, [4.0; 2])?, 1.0, "the unit's bias adds to the texture's");
    filter(&mut gl, Filter::Linear)?;
    assert_eq!(level_at(&mut gl, [8.0; 2])?, 0.0, "with no mipmap filter");
    Ok(())
}

#[test]
fn anisotropic_filtering_never_takes_a_coarser_level_and_suits_every_filter() -> Result<()> {
    let mut gl = mipmapped()?;
    assert_eq!(code(set(&mut gl, TexParam::MaxAnisotropy, 0.5)), INVALID_VALUE);
    set(&mut gl, TexParam::MaxAnisotropy, 16)?;
    // How much finer it is depends on the adapter, but it is between the levels of the two axes.
    for &filter in &Filter::ALL[2..] {
        set(&mut gl, TexParam::MinFilter, filter)?;
        let level = level_at(&mut gl, [4.0, 2.0])?;
        assert!((0.9..=2.1).contains(&level), "level {level} with {filter:?}");
    }
    set(&mut gl, TexParam::MinFilter, Filter::LinearMipmapLinear)?;
    let level = level_at(&mut gl, [8.0, 1.0])?;
    assert!(level < 2.0, "level {level}, where isotropic filtering takes 3");
    Ok(())
}

#[test]
fn each_mipmap_level_has_its_own_share_of_the_border() -> Result<()> {
    let mut gl = mipmapped()?;
    set(&mut gl, TexParam::MinFilter, Filter::LinearMipmapLinear)?;
    set(&mut gl, TexParam::WrapS, Wrap::Clamp)?;
    set(&mut gl, TexParam::BorderColor, [0.0, 1.0, 0.0, 1.0])?;
    gl.tex_image(ImageTarget::Texture2D, 2, RGBA, [2; 2], 0, Pixels::rgba(&[BLUE; 4]))?;
    gl.tex_image(ImageTarget::Texture2D, 3, RGBA, [1; 2], 0, Pixels::rgba(&[RED]))?;
    // s is at the centre of level 2's first texel, where a quarter of level 3's weight is on the border.
    // t changes by enough to fall halfway between the two, and then the bounds hold it there.
    gl.tex_gen(Coord::T, TexGenParam::EyePlane, [0.0, 0.5_f32.sqrt(), 0.0, 0.0])?;
    gl.enable(Capability::TextureGenT)?;
    set(&mut gl, TexParam::WrapT, Wrap::Repeat)?;
    // GL lets an implementation approximate the level of detail.
    let found = sample(&mut gl, [0.25]);
    let share = 1.0 - fractions(found)[2];
    assert!((0.3..0.7).contains(&share), "{found:?}");
    assert_near(found, [0.75 * share, 0.25 * share, 1.0 - share, 1.0], "by the derivatives");
    set(&mut gl, TexParam::MinLod, 2.5)?;
    set(&mut gl, TexParam::MaxLod, 2.5)?;
    assert_near(sample(&mut gl, [0.25]), [0.375, 0.125, 0.5, 1.0], "by the bounds");
    Ok(())
}

#[test]
fn a_3d_texture_with_a_border_gives_the_texels_within_it() -> Result<()> {
    let (mut gl, texels) = (context(), Vec::from_iter((0..5 * 4 * 4).map(color_number)));
    gl.tex_image(ImageTarget::Texture3D, 0, RGBA, [5, 4, 4], 1, Pixels::rgba(&texels))?;
    enable_unfiltered(&mut gl, TextureTarget::Texture3D)?;
    assert_eq!(sample(&mut gl, [0.1, 0.1, 0.1]), color_number(20 + 5 + 1));
    assert_eq!(sample(&mut gl, [0.9, 0.9, 0.9]), color_number(2 * 20 + 2 * 5 + 3));
    Ok(())
}

#[test]
fn minification_and_magnification_have_their_own_filters() -> Result<()> {
    let mut gl = context();
    texture_2d(&mut gl, RGBA, [2, 1], &[RED, GREEN])?;
    set(&mut gl, TexParam::MagFilter, Filter::Linear)?;
    assert_near(sample(&mut gl, [0.375]), [0.75, 0.25, 0.0, 1.0], "magnified");
    // Each pixel spans the whole texture, and has s of 0.375 at its centre.
    gl.tex_gen(Coord::S, TexGenParam::EyePlane, [1.0, 0.0, 0.0, -0.125])?;
    gl.enable(Capability::TextureGenS)?;
    assert_eq!(sample(&mut gl, [0.0]), RED);
    Ok(())
}

#[test]
fn a_depth_texture_gives_its_depth_or_compares_it_with_r() -> Result<()> {
    let mut gl = context();
    let depth = Pixels::new(PixelFormat::DepthComponent, PixelType::Float, &[0.4_f32]);
    gl.tex_image(ImageTarget::Texture2D, 0, InternalFormat::DepthComponent, [1, 1], 0, depth)?;
    gl.enable(Capability::Texture2D)?;
    for (mode, expected) in [
        (DepthMode::Alpha, [255, 255, 255, 102]),
        (DepthMode::Red, [102, 0, 0, 255]),
        (DepthMode::Luminance, [102, 102, 102, 255]),
        (DepthMode::Intensity, [102; 4]),
    ] {
        set(&mut gl, TexParam::DepthMode, mode)?;
        assert_eq!(sample(&mut gl, [0.5]), expected);
    }
    set(&mut gl, TexParam::CompareMode, CompareMode::CompareRToTexture)?;
    for (function, expected) in [
        (CompareFunc::Lequal, [WHITE, BLANK]),
        (CompareFunc::Gequal, [BLANK, WHITE]),
        (CompareFunc::Never, [BLANK; 2]),
    ] {
        set(&mut gl, TexParam::CompareFunc, function)?;
        assert_eq!([0.78, 0.82].map(|r| sample(&mut gl, [0.5, 0.5, r, 2.0])), expected, "{function:?}");
    }
    gl.clear_depth(0.75)?;
    gl.clear(Buffers::DEPTH)?;
    gl.copy_tex_image(ImageTarget::Texture2D, 0, InternalFormat::DepthComponent24, [0, 0], [1, 1], 0)?;
    set(&mut gl, TexParam::CompareFunc, CompareFunc::Less)?;
    assert_eq!([0.749, 0.751].map(|r| sample(&mut gl, [0.5, 0.5, r])), [WHITE, BLANK], "a copied shadow map");
    Ok(())
}

#[test]
fn each_mode_generates_its_coordinates_on_every_path() -> Result<()> {
    let mut gl = context();
    // Red and green are s and t, from -1 to 1.
    texture_2d(&mut gl, RGBA, [2, 2], &[[0, 0, 0, 255], RED, GREEN, [255, 255, 0, 255]])?;
    filter(&mut gl, Filter::Linear)?;
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.translate([0.5, 0.5, 0.0])?;
    gl.scale([0.25; 3])?;
    // From so far away, every vertex is seen along -z.
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.scale([1.0, 1.0, 1e-6])?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.translate([-8, 0, -100_000])?;
    gl.normal([0.48, -0.64, 0.6]);
    for (coord, plane) in [(Coord::S, [0.04, 0.0, 0.0, 0.0]), (Coord::T, [0.0, 0.0, 0.0, -0.5])] {
        gl.tex_gen(coord, TexGenParam::ObjectPlane, plane)?;
        gl.push_matrix()?;
        gl.load_identity()?;
        gl.translate([20, 0, 0])?;
        gl.tex_gen(coord, TexGenParam::EyePlane, plane)?;
        gl.pop_matrix()?;
    }
    gl.enable(Capability::TextureGenS)?;
    gl.enable(Capability::TextureGenT)?;
    let corners = cell_corners();
    for (mode, [s, t]) in [
        (TexGenMode::ObjectLinear, [0.04 * 12.5, -0.5]),
        (TexGenMode::EyeLinear, [0.04 * (4.5 - 20.0), -0.5]),
        (TexGenMode::NormalMap, [0.48, -0.64]),
        (TexGenMode::ReflectionMap, [0.576, -0.768]),
        (TexGenMode::SphereMap, [0.74, 0.18]),
    ] {
        [Coord::S, Coord::T].into_iter().try_for_each(|coord| gl.tex_gen(coord, TexGenParam::Mode, mode))?;
        gl.draw_arrays(
            &enabled([(ClientArray::Vertex, Array::new(&corners))]),
            Mode::Quads,
            0,
            CELL_VERTICES,
        )?;
        gl.rect([0, 1], [32, 2])?;
        draw(&mut gl, Mode::Lines, &[[0.0, 0.5], [32.0, 0.5]])?;
        for y in 0..3 {
            assert_near(pixel(&mut gl, 4, y), [(s + 1.0) / 2.0, (t + 1.0) / 2.0, 0.0, 1.0], (mode, y));
        }
    }
    assert_eq!(code(gl.tex_gen(Coord::R, TexGenParam::Mode, TexGenMode::SphereMap)), INVALID_ENUM);
    Ok(())
}

#[test]
fn a_point_sprite_has_its_texture_with_t_running_down() -> Result<()> {
    let mut gl = context();
    texture_2d(&mut gl, RGBA, [2, 2], &[RED, GREEN, BLUE, WHITE])?;
    gl.enable(Capability::PointSprite)?;
    gl.point_size(32.0)?;
    for replaced in [false, true] {
        gl.tex_env(EnvParam::CoordReplace, replaced)?;
        draw(&mut gl, Mode::Points, &[[16, 16]])?;
        let quarter = |x: u32, y: u32| [BLUE, WHITE, RED, GREEN][(y / 16 * 2 + x / 16) as usize];
        assert_picture(&mut gl, |x, y| if replaced { quarter(x, y) } else { RED }, replaced);
    }
    Ok(())
}

#[test]
fn a_rectangle_texture_counts_in_texels_and_has_no_mipmaps_or_repetition() -> Result<()> {
    let (mut gl, target) = (context(), TextureTarget::Rectangle);
    let texels: Vec<_> = (0..6).map(color_number).collect();
    let define = |gl: &mut Context, level| {
        gl.tex_image(ImageTarget::Rectangle, level, InternalFormat::Rgba, [3, 2], 0, Pixels::rgba(&texels))
    };
    define(&mut gl, 0)?;
    gl.enable(Capability::TextureRectangle)?;
    assert_eq!(
        [[0.5, 0.5], [1.5, 1.5], [9.0, 0.5]].map(|at| sample(&mut gl, at)),
        [0, 4, 2].map(color_number)
    );
    assert!(matches!(define(&mut gl, 1), Err(Error::InvalidValue { .. })));
    assert!(matches!(
        gl.tex_parameter(target, TexParam::WrapS, Wrap::Repeat),
        Err(Error::InvalidEnum { .. })
    ));
    let mipmapped = gl.tex_parameter(target, TexParam::MinFilter, Filter::LinearMipmapLinear);
    assert!(matches!(mipmapped, Err(Error::InvalidEnum { .. })));
    Ok(())
}

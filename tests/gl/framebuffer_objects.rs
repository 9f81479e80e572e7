//! Framebuffer objects: drawing into textures and renderbuffers, completeness and queries.

use relicgl::AttachmentPoint::*;
use relicgl::FramebufferTarget::{Draw, DrawAndRead};
use relicgl::ImageTarget::*;
use relicgl::*;

use crate::support::*;

const RGBA: InternalFormat = InternalFormat::Rgba;
const PACKED: InternalFormat = InternalFormat::Depth24Stencil8;
const INVALID_FRAMEBUFFER_OPERATION: u32 = 0x506;

type Step<'a> = &'a dyn Fn(&mut Context) -> Result<()>;

/// Makes a renderbuffer, and attaches it to the object being drawn.
pub fn renderbuffer(
    gl: &mut Context,
    name: u32,
    point: AttachmentPoint,
    format: impl Into<RenderbufferFormat>,
    samples: u32,
) -> Result<()> {
    gl.bind_renderbuffer(name)?;
    gl.renderbuffer_storage(samples, format, [SIDE; 2])?;
    gl.framebuffer_renderbuffer(Draw, point, name)
}

/// Binds a 2D texture of one colour, and attaches it to the object being drawn.
fn texture(gl: &mut Context, name: u32, point: AttachmentPoint, color: [u8; 4]) -> Result<()> {
    gl.bind_texture(TextureTarget::Texture2D, name)?;
    texture_2d(gl, RGBA, [SIDE; 2], &[color; 1024])?;
    gl.disable(Capability::Texture2D)?;
    gl.framebuffer_texture(Draw, point, Texture2D, name, 0, 0)
}

pub fn color_at(gl: &mut Context, x: i32, y: i32) -> [u8; 4] {
    read_at(gl, [x, y], PixelFormat::Rgba, PixelType::UnsignedByte)
}

pub fn fill(gl: &mut Context, color: [u8; 4], from: [u32; 2], to: [u32; 2]) -> Result<()> {
    gl.color(color);
    gl.rect(from, to)?;
    gl.color(WHITE);
    Ok(())
}

fn with_object() -> Context {
    let mut gl = context();
    gl.bind_framebuffer(DrawAndRead, 1).unwrap();
    gl
}

#[test]
fn what_is_drawn_into_a_texture_is_sampled_and_stays_on_the_gpu() -> Result<()> {
    let mut gl = with_object();
    texture(&mut gl, 1, Color0, RED)?;
    gl.clear(Buffers::DEPTH)?;
    let work = cost(&mut gl, |gl| {
        fill(gl, GREEN, [0, 0], [32, 8])?;
        gl.bind_framebuffer(DrawAndRead, 0)
    })?;
    assert_eq!(work.readbacks, 0);
    assert_picture(&mut gl, |_, _| BLANK, "the context's own framebuffer");
    gl.enable(Capability::Texture2D)?;
    assert_eq!([[0.5, 0.1], [0.5, 0.9]].map(|at| sample(&mut gl, at)), [GREEN, RED]);
    Ok(())
}

#[test]
fn uploads_and_draws_reach_an_attached_texture_in_order() -> Result<()> {
    let (mut gl, mut texels) = (with_object(), [BLANK; 1024]);
    texture(&mut gl, 1, Color0, RED)?;
    gl.get_tex_image(Texture2D, 0, PixelsMut::rgba(&mut texels))?;
    fill(&mut gl, GREEN, [1, 0], [4, 1])?;
    gl.tex_sub_image(Texture2D, 0, [2, 0], [2, 1], Pixels::rgba(&[BLUE; 2]))?;
    fill(&mut gl, WHITE, [3, 0], [4, 1])?;
    gl.get_tex_image(Texture2D, 0, PixelsMut::rgba(&mut texels))?;
    assert_eq!(texels[..5], [RED, GREEN, BLUE, WHITE, RED]);
    assert_eq!(color_at(&mut gl, 2, 0), BLUE);
    Ok(())
}

#[test]
fn each_level_face_and_slice_can_be_drawn_into() -> Result<()> {
    let mut gl = with_object();
    gl.bind_texture(TextureTarget::CubeMap, 1)?;
    gl.bind_texture(TextureTarget::Texture3D, 2)?;
    gl.bind_texture(TextureTarget::Texture1D, 3)?;
    gl.tex_image(CubeMapNegativeY, 1, RGBA, [1, 1], 0, Pixels::rgba(&[RED]))?;
    gl.tex_image(Texture3D, 0, RGBA, [1, 1, 3], 0, Pixels::rgba(&[RED; 3]))?;
    gl.tex_image(Texture1D, 2, RGBA, [3], 0, Pixels::rgba(&[RED; 3]))?;
    let cases = [
        (CubeMapNegativeY, 1, 1, 0, [GREEN, BLANK, BLANK]),
        (Texture3D, 2, 0, 1, [RED, GREEN, RED]),
        (Texture1D, 3, 2, 0, [GREEN, RED, RED]),
    ];
    for (image, name, level, layer, expected) in cases {
        let mut texels = [BLANK; 3];
        gl.framebuffer_texture(Draw, Color0, image, name, level, layer)?;
        assert_eq!(color_at(&mut gl, 0, 0), RED);
        fill(&mut gl, GREEN, [0, 0], [1, 1])?;
        gl.get_tex_image(image, level, PixelsMut::rgba(&mut texels))?;
        assert_eq!(texels, expected, "{image:?}");
    }
    Ok(())
}

#[test]
fn one_attachment_is_sampled_while_another_is_drawn_or_even_itself() -> Result<()> {
    let mut gl = with_object();
    texture(&mut gl, 2, Color3, BLANK)?;
    texture(&mut gl, 1, Color0, BLANK)?;
    fill(&mut gl, GREEN, [0, 0], [32, 32])?;
    gl.enable(Capability::Texture2D)?;
    gl.draw_buffer(ColorBuffer::ColorAttachment3).and(cover(&mut gl))?;
    gl.read_buffer(ColorBuffer::ColorAttachment3)?;
    assert_eq!(color_at(&mut gl, 5, 5), GREEN);
    gl.draw_buffer(ColorBuffer::ColorAttachment0).and(cover(&mut gl))?;
    gl.bind_framebuffer(DrawAndRead, 0)?;
    assert_eq!(gl.get(StateParam::DrawBuffer)?.int() as u32, ColorBuffer::Front.to_gl());
    gl.finish()
}

#[test]
fn objects_share_a_renderbuffer_with_all_its_samples() -> Result<()> {
    for samples in [0, 4] {
        let mut gl = with_object();
        renderbuffer(&mut gl, 1, Color0, RGBA, samples).and(renderbuffer(
            &mut gl,
            9,
            DepthStencil,
            PACKED,
            samples,
        ))?;
        gl.enable(Capability::DepthTest).and(gl.clear(Buffers::all()))?;
        let triangle = [[1, 2], [31, 9], [7, 30]];
        draw(&mut gl, Mode::Triangles, &triangle)?;
        gl.bind_framebuffer(DrawAndRead, 2)?;
        renderbuffer(&mut gl, 2, Color0, RGBA, samples).and(gl.framebuffer_renderbuffer(
            Draw,
            DepthStencil,
            9,
        ))?;
        gl.begin_query(QueryTarget::SamplesPassed, 1)?;
        draw(&mut gl, Mode::Triangles, &triangle).and(gl.end_query(QueryTarget::SamplesPassed))?;
        assert_eq!(gl.get_query_object(1, QueryObjectParam::Result), Ok(0), "with {samples} samples");
    }
    Ok(())
}

#[test]
fn depth_and_stencil_may_be_apart_and_of_other_sizes() -> Result<()> {
    let mut gl = with_object();
    gl.bind_texture(TextureTarget::Texture2D, 1)?;
    let depths = Pixels::new(PixelFormat::DepthComponent, PixelType::Float, &[0.25_f32, 0.75]);
    gl.tex_image(Texture2D, 0, InternalFormat::DepthComponent, [2, 1], 0, depths)?;
    renderbuffer(&mut gl, 1, Color0, RGBA, 0).and(renderbuffer(
        &mut gl,
        2,
        Stencil,
        RenderbufferFormat::STENCIL_INDEX8,
        0,
    ))?;
    gl.clear_stencil(0xa5).and(gl.clear(Buffers::all()))?;
    gl.framebuffer_texture(Draw, Depth, Texture2D, 1, 0, 0)?;
    gl.enable(Capability::DepthTest).and(cover(&mut gl))?;
    assert_eq!(
        [0, 1].map(|x| (color_at(&mut gl, x, 0), stencil_at(&mut gl, x, 0))),
        [(BLANK, 0xa5), (WHITE, 0xa5)]
    );
    let mut depths = [0.0_f32; 2];
    gl.get_tex_image(
        Texture2D,
        0,
        PixelsMut::new(PixelFormat::DepthComponent, PixelType::Float, &mut depths),
    )?;
    assert!((depths[0] - 0.25).abs() < 1e-6 && (depths[1] - 0.5).abs() < 1e-6, "{depths:?}");
    Ok(())
}

#[test]
fn generated_mipmaps_follow_what_was_drawn() -> Result<()> {
    let (mut gl, mut last) = (with_object(), [BLANK]);
    texture(&mut gl, 1, Color0, RED)?;
    fill(&mut gl, BLUE, [0, 0], [32, 8])?;
    assert_eq!(cost(&mut gl, |gl| gl.generate_mipmap(TextureTarget::Texture2D))?.readbacks, 0);
    gl.get_tex_image(Texture2D, 5, PixelsMut::rgba(&mut last))?;
    assert_near(last[0], [0.75, 0.0, 0.25, 1.0], "the last level");
    assert_eq!(code(gl.generate_mipmap(TextureTarget::Rectangle)), INVALID_ENUM);
    Ok(())
}

#[test]
fn an_incomplete_object_says_why_and_refuses_work() -> Result<()> {
    use FramebufferStatus::*;
    let mut gl = with_object();
    let steps: [(Step, _); 8] = [
        (&|_| Ok(()), MissingAttachment),
        (&|gl| renderbuffer(gl, 1, Depth, RGBA, 0), IncompleteAttachment),
        (&|gl| renderbuffer(gl, 1, Depth, PACKED, 2), IncompleteDrawBuffer),
        (&|gl| gl.draw_buffer(ColorBuffer::None), IncompleteReadBuffer),
        (&|gl| renderbuffer(gl, 2, Color0, RGBA, 0), IncompleteMultisample),
        (&|gl| renderbuffer(gl, 2, Color0, InternalFormat::R32F, 1), Unsupported),
        (&|gl| gl.renderbuffer_storage(1, RGBA, [0, 4]), IncompleteAttachment),
        (&|gl| gl.delete_renderbuffers(&[2]).and(gl.read_buffer(ColorBuffer::None)), Complete),
    ];
    for (step, status) in steps {
        step(&mut gl)?;
        assert_eq!(gl.check_framebuffer_status(Draw), Ok(status));
        let codes =
            [gl.clear(Buffers::all()), cover(&mut gl), gl.bitmap([0; 2], [0.0; 2], [0.0; 2], None)].map(code);
        assert_eq!(
            codes,
            [if status == Complete { 0 } else { INVALID_FRAMEBUFFER_OPERATION }; 3],
            "{status:?}"
        );
    }
    let bits = [StateParam::RedBits, StateParam::DepthBits, StateParam::StencilBits, StateParam::Samples];
    assert_eq!(bits.map(|it| gl.get(it).unwrap().int()), [0, 24, 0, 4]);
    gl.finish()
}

#[test]
fn attachments_are_described_and_leave_when_deleted() -> Result<()> {
    use AttachmentParam::*;
    let mut gl = with_object();
    texture(&mut gl, 7, Color0, RED).and(renderbuffer(&mut gl, 3, DepthStencil, PACKED, 0))?;
    let ask =
        |gl: &Context, point, parameter| gl.get_framebuffer_attachment_parameter(Draw, point, parameter);
    assert_eq!([ObjectName, AlphaSize, DepthSize].map(|it| ask(&gl, Color0, it)), [7, 8, 0].map(Ok));
    assert_eq!([ObjectName, DepthSize, StencilSize].map(|it| ask(&gl, DepthStencil, it)), [3, 24, 8].map(Ok));
    assert_eq!(code(ask(&gl, Depth, TextureLevel)), INVALID_ENUM);
    gl.delete_textures(&[7])?;
    assert_eq!((ask(&gl, Color0, ObjectType), code(ask(&gl, Color0, RedSize))), (Ok(0), INVALID_OPERATION));
    assert_eq!(code(gl.renderbuffer_storage(0, RGBA, [1 << 20, 1])), INVALID_VALUE);
    assert_eq!(code(gl.draw_buffer(ColorBuffer::Front)), INVALID_OPERATION);
    gl.delete_framebuffers(&[1])?;
    assert_eq!((gl.is_framebuffer(1), ask(&gl, OwnStencil, StencilSize)), (Ok(false), Ok(8)));
    assert_eq!(code(gl.framebuffer_renderbuffer(Draw, Color0, 3)), INVALID_OPERATION);
    cover(&mut gl)?;
    assert_eq!(pixel(&mut gl, 1, 1), WHITE);
    Ok(())
}

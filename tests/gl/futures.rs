//! The `async` forms of the commands that wait for the GPU.

use relicgl::*;

use crate::support::*;

/// Executors with several threads need futures that are `Send`.
fn finish<T>(work: impl Future<Output = T> + Send) -> T {
    block_on(work)
}

#[test]
fn a_whole_program_runs_as_one_future() -> Result<()> {
    finish(async {
        let (mut gl, mut pixels, mut texels) = (Context::headless_async(4, 4).await?, [BLANK; 2], [BLANK; 2]);
        gl.color(GREEN);
        gl.rect([-1, -1], [0, 1])?;
        gl.copy_tex_image(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [1, 0], [2, 1], 0)?;
        gl.read_pixels_async([1, 0], [2, 1], PixelsMut::rgba(&mut pixels)).await?;
        gl.get_tex_image_async(ImageTarget::Texture2D, 0, PixelsMut::rgba(&mut texels)).await?;
        assert_eq!([pixels, texels], [[GREEN, BLANK]; 2]);
        gl.finish_async().await
    })
}

#[test]
fn a_future_gives_what_was_there_when_it_was_asked_for_and_outlives_its_context() -> Result<()> {
    let (mut gl, mut asked) = (context(), Vec::new());
    for (columns, color) in [(1, RED), (2, GREEN), (3, BLUE)] {
        gl.color(color);
        gl.begin_query(QueryTarget::SamplesPassed, 1).and(gl.rect([0, 0], [columns, 5]))?;
        gl.end_query(QueryTarget::SamplesPassed)?;
        asked.push((
            gl.get_query_object_async(1, QueryObjectParam::Result),
            gl.image_async(),
            columns,
            color,
        ));
    }
    drop(gl);
    for (count, image, columns, color) in asked.into_iter().rev() {
        assert_eq!((finish(count)?, finish(image)?.pixel(0, 0)), (5 * columns, color));
    }
    Ok(())
}

#[test]
fn a_future_that_is_dropped_or_refused_leaves_the_context_working() -> Result<()> {
    let mut gl = context();
    drop((gl.image_async(), gl.finish_async()));
    gl.begin(Mode::Points)?;
    let refused =
        (gl.image_async(), gl.finish_async(), gl.get_query_object_async(9, QueryObjectParam::Result));
    gl.end().and(cover(&mut gl))?;
    assert_eq!(
        [code(finish(refused.0)), code(finish(refused.1)), code(finish(refused.2))],
        [INVALID_OPERATION; 3]
    );
    assert_eq!(pixel(&mut gl, 3, 3), WHITE);
    Ok(())
}

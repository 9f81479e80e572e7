//! The tests in a browser, where `web/test/library.js` calls each by itself.
//!
//! They are written with the blocking commands. JavaScript Promise Integration lets those suspend the whole call.

use std::fmt::Debug;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Poll, Wake};

use relicgl::*;

use crate::shader_support::use_shaders;
use crate::support::*;

#[link(wasm_import_module = "./suspension.js")]
// SAFETY: `web/test/suspension.js` defines these, with no arguments and no results. They touch no memory.
unsafe extern "C" {
    /// Returns after `resume` is called.
    safe fn suspend();
    safe fn resume();
    /// Returns after a turn of the event loop.
    #[link_name = "yieldNow"]
    pub safe fn yield_now();
}

struct Woken(AtomicBool);

impl Wake for Woken {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Relaxed);
        resume();
    }
}

fn run_to_end<F: Future + ?Sized>(mut work: Pin<&mut F>) -> F::Output {
    let woken = Arc::new(Woken(AtomicBool::new(false)));
    let waker = woken.clone().into();
    loop {
        match work.as_mut().poll(&mut std::task::Context::from_waker(&waker)) {
            Poll::Ready(output) => return output,
            Poll::Pending if woken.0.swap(false, Relaxed) => {}
            Poll::Pending => suspend(),
        }
    }
}

fn wait(work: Pin<&mut dyn Future<Output = ()>>) {
    run_to_end(work);
}

pub fn block_on<F: Future>(work: F) -> F::Output {
    run_to_end(pin!(work))
}

/// Puts what WebGPU refuses in the console, which fails the test.
struct Refusals;

impl log::Log for Refusals {
    fn enabled(&self, _: &log::Metadata) -> bool {
        true
    }

    fn log(&self, record: &log::Record) {
        if record.args().to_string().starts_with("wgpu: ") {
            console_log::log(record);
        }
    }

    fn flush(&self) {}
}

/// What a test returns.
pub trait Outcome {
    fn check(self);
}

impl Outcome for () {
    fn check(self) {}
}

impl<E: Debug> Outcome for Result<(), E> {
    fn check(self) {
        self.unwrap();
    }
}

thread_local!(static USERS_WAITER: fn(Pin<&mut dyn Future<Output = ()>>) = set_waiter(wait));

/// What `#[test]` calls. A failure is a panic, which ends the module.
pub fn run<R: Outcome>(test: fn() -> R) {
    console_error_panic_hook::set_once();
    log::set_logger(&Refusals).map(|()| log::set_max_level(log::LevelFilter::Error)).ok();
    USERS_WAITER.with(|_| ());
    test().check();
}

/// Does `work` as a program does, which cannot block.
fn as_users_do<R>(work: impl FnOnce() -> R) -> R {
    let ours = set_waiter(USERS_WAITER.with(|waiter| *waiter));
    let result = work();
    set_waiter(ours);
    result
}

fn assert_names<T: Debug>(outcome: Result<T>, instead: &str) {
    assert_eq!(outcome.unwrap_err().to_string(), format!("a browser cannot block; use `{instead}`"));
}

#[test]
fn opening_a_device_by_blocking_names_the_form_to_use() {
    as_users_do(|| {
        assert_names(Device::new(), "Device::new_async");
        assert_names(Device::baseline(), "Device::baseline_async");
        assert_names(Context::headless(4, 4), "Context::headless_async");
        assert_eq!(Device::adapters(), []);
    });
}

#[test]
fn a_blocking_read_names_the_form_to_use_and_loses_nothing() -> Result<()> {
    let (mut gl, mut texels) = (context(), [BLANK]);
    gl.begin_query(QueryTarget::SamplesPassed, 1).and(cover(&mut gl))?;
    gl.end_query(QueryTarget::SamplesPassed)?;
    gl.copy_tex_image(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [0, 0], [1, 1], 0)?;
    as_users_do(|| {
        assert_names(gl.image(), "image_async");
        assert_names(gl.read_pixels([0, 0], [1, 1], PixelsMut::rgba(&mut texels)), "read_pixels_async");
        assert_names(
            gl.get_tex_image(ImageTarget::Texture2D, 0, PixelsMut::rgba(&mut texels)),
            "get_tex_image_async",
        );
        assert_names(gl.get_query_object(1, QueryObjectParam::Result), "get_query_object_async");
        assert_names(gl.finish(), "finish_async");
        assert_names(gl.device().wait_idle(), "Context::finish_async");
        assert_eq!(block_on(gl.image_async())?.pixel(3, 3), WHITE);
        assert_eq!(gl.get_query_object(1, QueryObjectParam::Result), Ok(SIDE * SIDE), "it has arrived");
        Ok(())
    })
}

#[test]
fn a_buffer_that_is_read_into_can_be_used_once_its_pixels_have_come() -> Result<()> {
    let (mut gl, mut pixels) = (context(), [BLANK]);
    as_users_do(|| {
        gl.bind_buffer(BufferTarget::PixelPack, 1).and(cover(&mut gl))?;
        gl.buffer_data(BufferTarget::PixelPack, &pixels, BufferUsage::StreamRead)?;
        gl.read_pixels_to_buffer([0, 0], [1, 1], PixelFormat::Rgba, PixelType::UnsignedByte, 0)?;
        assert_names(gl.get_buffer_sub_data(BufferTarget::PixelPack, 0, &mut pixels), "finish_async");
        block_on(gl.finish_async())?;
        gl.get_buffer_sub_data(BufferTarget::PixelPack, 0, &mut pixels)
    })?;
    assert_eq!(pixels, [WHITE]);
    Ok(())
}

fn links(gl: &mut Context, source: &str) -> Result<bool> {
    let (shader, program) = (gl.create_shader(ShaderType::Vertex)?, gl.create_program()?);
    gl.shader_source(shader, source).and(gl.compile_shader(shader))?;
    gl.attach_shader(program, shader).and(gl.link_program(program))?;
    Ok(gl.get_program(program, ProgramParam::LinkStatus)?.int() == 1)
}

#[test]
fn the_largest_shaders_that_link_fit_the_stack_and_the_browsers_compiler() -> Result<()> {
    let shapes: [fn(usize) -> (String, String); 8] = [
        |length| (format!("vec3 all[{length}];"), "all[int(x)] = vec3(x); x = all[1].y;".into()),
        |depth| (String::new(), format!("x = x{};", " * x".repeat(depth))),
        |depth| (String::new(), format!("x = {}x{};", "(x * ".repeat(depth), ")".repeat(depth))),
        |depth| (String::new(), format!("x = {}x{};", "abs(".repeat(depth), ")".repeat(depth))),
        |depth| (String::new(), format!("{}x = 1.0;", "if (x < 5.0) ".repeat(depth))),
        |depth| (String::new(), format!("{}x = 1.0;", "if (x > 5.0) x = 0.0; else ".repeat(depth))),
        |depth| (String::new(), format!("{}x = 1.0;", "for (int i = 0; i < 1; i++) ".repeat(depth))),
        |depth| {
            let calls = String::from_iter(
                (0..depth).map(|n| format!("float f{}(float x) {{ return f{n}(x); }}", n + 1)),
            );
            (format!("float f0(float x) {{ return x; }} {calls}"), format!("x = f{depth}(x);"))
        },
    ];
    for (number, shape) in shapes.into_iter().enumerate() {
        let source = |depth| {
            let (functions, body) = shape(depth);
            format!(
                "{functions} void main() {{ float x = gl_Color.r; {body} gl_Position = ftransform(); gl_FrontColor = vec4(x); }}"
            )
        };
        let mut gl = context();
        let deepest =
            Vec::from_iter(1..=1000).partition_point(|&depth| links(&mut gl, &source(depth)).unwrap());
        assert!(deepest >= 10, "shape {number} reaches {deepest}");
        use_shaders(&mut gl, [&source(deepest), ""]).and(cover(&mut gl))?;
        gl.raster_pos([1, 1])?;
        assert_eq!(gl.get(StateParam::CurrentRasterColor)?.doubles(), [1.0; 4], "shape {number} on the CPU");
        assert_eq!(pixel(&mut gl, 3, 3), WHITE, "shape {number} at {deepest}");
    }
    Ok(())
}

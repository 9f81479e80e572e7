//! The frames of this thread's context: ending and counting them, and keeping in step with the window system.
//!
//! The window system can call the program back, and the program GL. So the `before_*` steps run ahead
//! of their commands, while nothing has borrowed the context.

use relicgl::Context;

use crate::{
    context,
    current::{self, GlContext},
    native::{Flush, Look, Lookout},
    process::{self, report},
    settings::SETTINGS,
};

/// Runs ahead of each command that draws on a drawable or reads from one, so that it sees a resize.
#[inline(always)]
pub fn before_drawing() {
    if current::peek(|state| state.lookout.is_to_hold || state.lookout.is_due()) == Some(true) {
        choose_size();
    }
}

#[cold]
#[inline(never)]
fn choose_size() {
    if current::peek(|state| state.lookout.is_due()) == Some(true) {
        follow_windows(Look::Surely);
    }
    if current::peek(|state| state.lookout.take_hold(state.gl.drawn_buffer())) == Some(true) {
        process::guard((), || {
            let targets = context::targets().filter(|targets| targets.draw.is_double_buffered());
            if let Some(native) = targets.and_then(|targets| targets.draw.native()) {
                native.hold_size();
            }
        });
    }
}

/// Runs ahead of `glViewport`.
pub fn before_viewport() {
    if let Some(look) = current::peek(|state| state.lookout.look_for_viewport()).flatten() {
        follow_windows(look);
    }
}

/// Runs ahead of `glFlush` and `glFinish`, whose picture must come after the program's own requests.
pub fn before_flushing() {
    process::guard((), catch_up);
}

/// Called after `glFlush` and `glFinish`, which end the frames of a single-buffered drawable.
pub fn front_flushed(state: &mut GlContext) {
    process::keep_exit_handler_first();
    let Some(targets) = context::targets() else { return };
    targets.flushed(&mut state.gl, Flush::Asked);
    if !targets.draw.is_double_buffered() {
        count_frame(&mut state.gl);
        state.lookout = Lookout::new(targets.native());
    }
}

/// Ends a frame of this thread's context with `finish`, which swaps or flushes.
pub fn end_frame(finish: fn(&mut Context) -> relicgl::Result<()>) -> relicgl::Result<()> {
    // The request that maps the window may be among them.
    catch_up();
    let Some(targets) = context::targets() else { return Ok(()) };
    let native = targets.draw.native();
    // A frame that has drawn nothing has yet to see a resize.
    if native.as_ref().is_some_and(|native| native.follows_pictures()) {
        follow_windows(Look::Surely);
    }
    let ended = context::with_state(|state| {
        count_frame(&mut state.gl);
        let finished = finish(&mut state.gl);
        native.iter().for_each(|native| native.swapped(&state.gl));
        targets.flushed(&mut state.gl, Flush::Implied);
        state.lookout = Lookout::new(targets.native());
        finished
    });
    ended.unwrap_or(Ok(()))
}

/// `glXWaitGL` and `eglWaitClient`: what this thread has drawn is there for the window system.
#[cfg(x11)]
pub fn wait_for_gl() {
    catch_up();
    context::flush();
    context::with_gl(|gl| report(gl.finish()));
    settle();
}

/// Called after `glFinish`. Frames go by the driver's connection, and the program's next request could
/// overtake them.
pub fn settle() {
    if let Some(native) = context::targets().and_then(|targets| targets.draw.native()) {
        native.settle();
    }
}

/// `glXWaitX` and `eglWaitNative`: this thread sees the window system's changes.
#[cfg(x11)]
pub fn wait_for_native() {
    follow_windows(Look::Surely);
}

fn catch_up() {
    if let Some(native) = context::targets().and_then(|targets| targets.native()) {
        native.catch_up();
    }
}

/// Brings the sizes that this thread's context sees up to date with its windows.
#[cold]
#[inline(never)]
fn follow_windows(look: Look) {
    process::enter((), || {
        if context::with_gl(|gl| gl.check_outside_begin().is_ok()) != Some(true) {
            return;
        }
        catch_up();
        let Some(targets) = context::targets() else { return };
        context::with_state(|state| {
            state.lookout.has_looked();
            targets.follow_windows(look);
            report(targets.apply(&mut state.gl));
        });
    });
}

/// Saves the picture and ends the process if this is the frame that the user asked for.
fn count_frame(gl: &mut Context) {
    let frame = process::count_frame();
    if SETTINGS.save_frame.is_some_and(|wanted| wanted.get() == frame) {
        let saved = gl.image().and_then(|image| image.save_png(&SETTINGS.output));
        if let Err(error) = &saved {
            log::error!("cannot save frame {frame} as {}: {error}", SETTINGS.output.display());
        }
        process::stop(saved.is_err().into());
    }
}

//! The frames of this thread's context: ending and counting them, and keeping in step with the window system.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use relicgl::Context;

use crate::{
    context::{self, Targets},
    drawable::Look,
    process::{self, report},
    settings::SETTINGS,
};

/// The frames that have ended, on all drawables together.
static FRAMES: AtomicU64 = AtomicU64::new(0);

/// Ends a frame of this thread's context with `finish`, which swaps or flushes.
pub fn end_frame(finish: fn(&mut Context) -> relicgl::Result<()>) -> relicgl::Result<()> {
    let Some(targets) = context::targets() else { return Ok(()) };
    let ended = context::with_gl(|gl| {
        count_frame(gl);
        finish(gl)?;
        start_frame(gl, &targets);
        Ok(())
    });
    ended.unwrap_or(Ok(()))
}

/// Called after `glFlush` and `glFinish`, which end the frames of a single-buffered drawable.
pub fn front_flushed(gl: &mut Context) {
    process::keep_exit_handler_first();
    if let Some(targets) = context::targets().filter(|targets| !targets.draw.is_double_buffered()) {
        count_frame(gl);
        start_frame(gl, &targets);
    }
}

/// Called from `glViewport`, which is how a program reacts to a resize. The event that told the program
/// may not have reached the driver yet, so the first call of a frame asks the window system.
pub fn refresh_current(gl: &mut Context) {
    if let Some(targets) = context::targets() {
        let is_fresh = targets.draw.size_is_fresh.swap(true, Relaxed);
        follow_windows(gl, &targets, if is_fresh { Look::Cheaply } else { Look::Surely });
    }
}

/// `glXWaitGL` and `eglWaitClient`: what this thread has drawn is there for the window system.
#[cfg(x11)]
pub fn wait_for_gl() {
    context::flush();
    process::wait_idle();
    // The frames went by the driver's connection, and the program's next request could overtake them.
    context::targets().inspect(|targets| targets.draw.sync());
}

/// `glXWaitX` and `eglWaitNative`, once the window system has caught up: this thread sees its changes.
#[cfg(x11)]
pub fn wait_for_native() {
    if let Some(targets) = context::targets() {
        context::with_gl(|gl| follow_windows(gl, &targets, Look::Surely));
    }
}

fn start_frame(gl: &mut Context, targets: &Targets) {
    targets.draw.publish(gl);
    targets.draw.size_is_fresh.store(false, Relaxed);
    follow_windows(gl, targets, Look::Cheaply);
}

/// Brings the sizes that `gl` sees up to date with its windows.
fn follow_windows(gl: &mut Context, targets: &Targets, look: Look) {
    targets.follow_windows(look);
    report(targets.apply(gl));
}

/// Saves the picture and ends the process if this is the frame that the user asked for.
fn count_frame(gl: &mut Context) {
    let frame = FRAMES.fetch_add(1, Relaxed) + 1;
    if SETTINGS.save_frame.is_some_and(|wanted| wanted.get() == frame) {
        let saved = gl.image().and_then(|image| image.save_png(&SETTINGS.output));
        if let Err(error) = &saved {
            log::error!("cannot save frame {frame} as {}: {error}", SETTINGS.output.display());
        }
        process::stop(saved.is_err().into());
    }
}

/// Called at exit, which a program that reached the frame to save never gets to.
pub fn warn_if_unsaved() {
    if let Some(frame) = SETTINGS.save_frame {
        log::warn!("frame {frame} was not saved: the program ended after {}", FRAMES.load(Relaxed));
    }
}

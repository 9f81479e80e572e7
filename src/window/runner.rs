//! The event loop: winit's events in, frames out.

use std::sync::Arc;
use std::time::Instant;

use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::error::EventLoopError;
use winit::event::{MouseButton, MouseScrollDelta, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window as Native, WindowId};

use super::frame::Requests;
use super::schedule::Schedule;
use super::session::{Input, Session};
use super::{Button, Frame, Key, Window};
use crate::{Context, Device, Error, Result};

pub(super) fn run(window: Window, draw: impl FnMut(&mut Context, &mut Frame) -> Result<()>) -> Result<()> {
    let events = open_display()?;
    let mut runner = Runner { window, draw, open: None, outcome: Ok(()) };
    let ended = events.run_app(&mut runner);
    runner.outcome.and(ended.map_err(|error| Error::Window(reason(&error))))
}

fn open_display() -> Result<EventLoop<()>> {
    let mut builder = EventLoop::builder();
    // This covers Wayland too.
    #[cfg(target_os = "linux")]
    winit::platform::x11::EventLoopBuilderExtX11::with_any_thread(&mut builder, true);
    builder.build().map_err(|error| match error {
        EventLoopError::RecreationAttempt => Error::Window("a process can run only one window, once".into()),
        error => Error::Window(format!("cannot open a display: {}", reason(&error))),
    })
}

/// An error's text, without the place in its own source that winit puts first.
fn reason(error: &dyn std::error::Error) -> String {
    let text = error.to_string();
    let placed = text.strip_prefix("os error at ").and_then(|rest| rest.split_once(": "));
    placed.map_or(text.as_str(), |(_, reason)| reason).trim_end_matches('.').to_owned()
}

struct Runner<Draw> {
    window: Window,
    draw: Draw,
    open: Option<Open>,
    outcome: Result<()>,
}

/// The window, from when the system lets it be made.
struct Open {
    native: Arc<Native>,
    session: Session,
    input: Input,
    opened: Instant,
    schedule: Schedule,
}

impl Open {
    fn new(events: &ActiveEventLoop, window: &Window) -> Result<Self> {
        let [width, height] = window.size;
        let session = Session::new(&Device::new()?, window.config, (width, height))?;
        let attributes = Native::default_attributes()
            .with_title(&window.title)
            .with_inner_size(LogicalSize::new(width, height));
        let native = events.create_window(attributes).map_err(|error| Error::Window(reason(&error)))?;
        let (native, opened) = (Arc::new(native), Instant::now());
        Ok(Self { native, session, input: Input::default(), opened, schedule: Schedule::new(opened) })
    }

    fn attach(&mut self) -> Result<()> {
        if !self.schedule.has_surface {
            self.session.framebuffer().attach_window(self.native.clone())?;
            self.schedule.has_surface = true;
            self.schedule.size = self.native.inner_size().into();
            self.follow_monitor();
        }
        Ok(())
    }

    fn detach(&mut self) {
        self.session.framebuffer().detach_window();
        self.schedule.has_surface = false;
    }

    fn follow_monitor(&mut self) {
        let monitor = self.native.current_monitor();
        self.schedule.set_refresh_rate(monitor.and_then(|monitor| monitor.refresh_rate_millihertz()));
    }

    fn follow_mouse(&mut self, event: &WindowEvent) {
        let (mouse, (width, height)) = (&mut self.input.mouse, self.schedule.size);
        match *event {
            WindowEvent::CursorMoved { position, .. } => {
                mouse.move_to(
                    position.into(),
                    [width, height].map(f64::from),
                    self.session.framebuffer().size(),
                );
            }
            WindowEvent::CursorLeft { .. } => mouse.leave(),
            // The release may go to another window.
            WindowEvent::Focused(false) => mouse.release_all(),
            WindowEvent::MouseInput { button, state, .. } => match button {
                MouseButton::Left => mouse.set_held(Button::Left, state.is_pressed()),
                MouseButton::Right => mouse.set_held(Button::Right, state.is_pressed()),
                MouseButton::Middle => mouse.set_held(Button::Middle, state.is_pressed()),
                _ => {}
            },
            WindowEvent::MouseWheel { delta, .. } => match delta {
                MouseScrollDelta::LineDelta(_, notches) => mouse.turn_wheel(notches),
                MouseScrollDelta::PixelDelta(pixels) => mouse.scroll(pixels.y / self.native.scale_factor()),
            },
            _ => {}
        }
    }

    fn begin_frame(&mut self, now: Instant) -> Result<Frame> {
        self.schedule.advance(now);
        self.session.begin_frame(
            now - self.opened,
            self.schedule.size,
            self.native.scale_factor(),
            &mut self.input,
        )
    }

    fn end_frame(&mut self, events: &ActiveEventLoop, requests: Requests) -> Result<()> {
        // On Wayland this holds the next redraw back while the window is hidden, where a swap would block.
        self.native.pre_present_notify();
        if !self.session.swap()? {
            // Once the device is open again, that has only cost a frame.
            self.session.context().finish()?;
        }
        if let Some(title) = &requests.title {
            self.native.set_title(title);
        }
        if requests.quit {
            events.exit();
        }
        if let Some(config) = requests.restart {
            self.detach();
            self.session.restart(config).and_then(|()| self.attach())?;
        }
        Ok(())
    }
}

impl<Draw: FnMut(&mut Context, &mut Frame) -> Result<()>> Runner<Draw> {
    fn resume(&mut self, events: &ActiveEventLoop) -> Result<()> {
        match &mut self.open {
            Some(open) => open.attach(),
            None => self.open.insert(Open::new(events, &self.window)?).attach(),
        }
    }

    fn redraw(&mut self, events: &ActiveEventLoop) -> Result<()> {
        let now = Instant::now();
        let is_due =
            |open: &&mut Open| open.schedule.due().is_some_and(|due| due <= now) && !events.exiting();
        let Some(open) = self.open.as_mut().filter(is_due) else { return Ok(()) };
        let mut frame = open.begin_frame(now)?;
        (self.draw)(open.session.context(), &mut frame)?;
        open.end_frame(events, frame.requests)
    }

    fn end_on_error(&mut self, events: &ActiveEventLoop, outcome: Result<()>) {
        if outcome.is_err() {
            self.outcome = outcome;
            events.exit();
        }
    }
}

impl<Draw: FnMut(&mut Context, &mut Frame) -> Result<()>> ApplicationHandler for Runner<Draw> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let outcome = self.resume(events);
        self.end_on_error(events, outcome);
    }

    fn suspended(&mut self, _: &ActiveEventLoop) {
        self.open.iter_mut().for_each(Open::detach);
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => events.exit(),
            // A change of scale is followed by this too.
            WindowEvent::Resized(size) => open.schedule.size = size.into(),
            WindowEvent::Occluded(is_occluded) => open.schedule.is_occluded = is_occluded,
            WindowEvent::Moved(_) | WindowEvent::ScaleFactorChanged { .. } => open.follow_monitor(),
            // Synthetic presses are of keys that were already down when the window got the focus.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if event.state.is_pressed() => {
                open.input.keys.extend(Key::from_winit(&event.logical_key));
            }
            WindowEvent::RedrawRequested => {
                let outcome = self.redraw(events);
                self.end_on_error(events, outcome);
            }
            event => open.follow_mouse(&event),
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let Some(open) = &self.open else { return };
        events.set_control_flow(ControlFlow::Wait);
        match open.schedule.due() {
            Some(due) if due <= Instant::now() => open.native.request_redraw(),
            Some(due) => events.set_control_flow(ControlFlow::WaitUntil(due)),
            None => {}
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go while the display is still open.
        self.open.take().iter_mut().for_each(Open::detach);
    }
}

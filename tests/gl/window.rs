//! The window runner on a private Xvfb, worked by xdotool.

#![cfg(all(feature = "window", target_os = "linux"))]

use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use relicgl::window::{Button, Frame, Key, Mouse, Window};
use relicgl::{Buffers, Config, Context, Error, Result, StateParam};
use x11rb::protocol::xproto::{ConnectionExt, ImageFormat};

use crate::child::{in_child, with};
use crate::support::{BLUE, GREEN, RED};
use crate::xvfb::Xvfb;

/// Only a failure takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Prepares a child with a display of its own.
fn display(scale_factor: &str) -> impl FnOnce(&mut Command) -> Xvfb {
    move |child| {
        let server = Xvfb::start(&[]);
        child.env("DISPLAY", format!(":{}", server.number)).env("WINIT_X11_SCALE_FACTOR", scale_factor);
        child.env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        server
    }
}

fn xdotool(arguments: &str) -> String {
    let output = Command::new("xdotool").args(arguments.split(' ')).output().expect("the test needs xdotool");
    assert!(output.status.success(), "xdotool {arguments}: {output:?}");
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}

#[derive(Debug)]
struct Seen {
    size: (u32, u32),
    viewport: Vec<f64>,
    scale_factor: f64,
    keys: Vec<Key>,
    mouse: Mouse,
    is_first: bool,
    is_resized: bool,
}

/// Red, with its top right quarter green. `i` changes it to colour indices, which show blue.
fn draw(gl: &mut Context, frame: &mut Frame) -> Result<()> {
    for key in frame.keys().to_vec() {
        match key {
            Key::Escape => frame.quit(),
            Key::Char('t') => frame.set_title("Renamed"),
            Key::Char('i') => frame.restart(Config::new().color_index(true)),
            _ => {}
        }
    }
    if let Some(indexed) = gl.framebuffer().filter(|it| it.config() == it.config().color_index(true)) {
        indexed.set_palette(0, &[[0, 0, 255]])?;
        return gl.clear(Buffers::COLOR);
    }
    gl.clear_color([1.0, 0.0, 0.0, 1.0])?;
    gl.clear(Buffers::COLOR)?;
    gl.color(GREEN);
    gl.rect([0, 0], [1, 1])
}

/// A window of 120 by 80 that runs [`draw`] on another thread.
struct Program {
    frames: Receiver<Seen>,
    thread: JoinHandle<Result<()>>,
    first: Seen,
    id: u32,
}

impl Program {
    fn start() -> Self {
        let (sender, frames) = channel();
        let thread = thread::spawn(move || {
            Window::new("Subject", 120, 80).run(|gl, frame| {
                let seen = Seen {
                    size: frame.size(),
                    viewport: gl.get(StateParam::Viewport)?.doubles().to_vec(),
                    scale_factor: frame.scale_factor(),
                    keys: frame.keys().to_vec(),
                    mouse: frame.mouse().clone(),
                    is_first: frame.is_first(),
                    is_resized: frame.is_resized(),
                };
                sender.send(seen).ok();
                draw(gl, frame)
            })
        });
        let Ok(first) = frames.recv_timeout(PATIENCE) else {
            panic!("no frame came: {:?}", thread.is_finished().then(|| thread.join()));
        };
        let id = xdotool("search --onlyvisible --name Subject").parse().unwrap();
        Self { frames, thread, first, id }
    }

    fn press(&self, keys: &str) {
        xdotool(&format!("windowfocus --sync {} key {keys}", self.id));
    }

    fn await_frame(&self, mut wanted: impl FnMut(&Seen) -> bool) -> Seen {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let seen = self.frames.recv_timeout(PATIENCE).expect("frames have stopped");
            if wanted(&seen) {
                return seen;
            }
            assert!(Instant::now() < deadline, "the last frame was {seen:?}");
        }
    }

    /// Waits until the X server shows these colours at these places, which are from the top left.
    fn await_pixels(&self, expected: &[((i16, i16), [u8; 4])]) {
        let (server, _) = x11rb::connect(None).unwrap();
        let is_shown = |&((x, y), [red, green, blue, _]): &((i16, i16), [u8; 4])| {
            let image = server.get_image(ImageFormat::Z_PIXMAP, self.id, x, y, 1, 1, !0).unwrap().reply();
            image.is_ok_and(|image| image.data[..3] == [blue, green, red])
        };
        self.await_frame(|_| expected.iter().all(is_shown));
    }

    fn await_picture(&self, width: i16, height: i16) {
        let (x, y) = (width / 2, height / 2);
        self.await_pixels(&[
            ((width - 1, 0), GREEN),
            ((x, y - 1), GREEN),
            ((x - 1, y - 1), RED),
            ((x, y), RED),
        ]);
    }

    fn quit(self) {
        self.press("Escape");
        self.await_frame(|seen| seen.keys.contains(&Key::Escape));
        assert!(self.frames.recv().is_err(), "a frame came after quitting");
        assert_eq!(self.thread.join().unwrap(), Ok(()));
    }
}

#[test]
fn frames_are_shown_upright_and_only_the_first_is_new() {
    in_child(display("1"), || {
        let program = Program::start();
        assert!(program.first.is_first && program.first.is_resized);
        let second = program.await_frame(|_| true);
        assert!(!second.is_first && !second.is_resized);
        program.await_picture(120, 80);
        program.quit();
    });
}

#[test]
fn keys_arrive_once_and_in_order_and_the_title_changes() {
    in_child(display("1"), || {
        let program = Program::start();
        program.press("t shift+b space Left Return");
        let mut keys: Vec<Key> = Vec::new();
        program.await_frame(|seen| {
            keys.extend(&seen.keys);
            keys.contains(&Key::Enter)
        });
        assert_eq!(keys, [Key::Char('t'), Key::Char('B'), Key::Char(' '), Key::Left, Key::Enter]);
        program.await_frame(|_| xdotool(&format!("getwindowname {}", program.id)) == "Renamed");
        program.quit();
    });
}

#[test]
fn the_mouse_is_told_in_pixels_from_the_bottom_left() {
    in_child(display("2"), || {
        let program = Program::start();
        let to = |x: u32, y: u32| format!("mousemove --window {} {x} {y}", program.id);
        // The wheel of XTEST is a button, whose release winit would take for another notch.
        xdotool(&format!("{} mousedown 1 {} mouseup 1 mousedown 4 click 3", to(10, 20), to(40, 25)));
        let (mut clicks, mut drag, mut wheel) = (Vec::new(), (0, 0), 0.0);
        let last = program.await_frame(|Seen { mouse, .. }| {
            clicks.extend(mouse.clicks().iter().map(|click| (click.button, click.position)));
            drag = (drag.0 + mouse.drag(Button::Left).0, drag.1 + mouse.drag(Button::Left).1);
            wheel += mouse.wheel();
            clicks.len() == 2
        });
        assert_eq!(clicks, [(Button::Left, (10, 139)), (Button::Right, (40, 134))]);
        assert_eq!((drag, wheel, last.mouse.position()), ((30, -5), 1.0, Some((40, 134))));
        assert!(!last.mouse.is_held(Button::Left));
        xdotool(&format!("mouseup 4 {}", to(300, 300)));
        program.await_frame(|seen| seen.mouse.position().is_none());
        program.quit();
    });
}

#[test]
fn the_framebuffer_and_viewport_follow_the_windows_size() {
    in_child(display("1"), || {
        let program = Program::start();
        for (width, height) in [(300, 200), (1, 1), (50, 260)] {
            xdotool(&format!("windowsize {} {width} {height}", program.id));
            let seen = program.await_frame(|seen| seen.size == (width, height));
            assert!(seen.is_resized && !seen.is_first);
            assert_eq!(seen.viewport, [0, 0, width, height].map(f64::from));
        }
        program.await_picture(50, 260);
        program.quit();
    });
}

#[test]
fn the_displays_scale_multiplies_the_logical_size() {
    in_child(display("1.5"), || {
        let program = Program::start();
        assert_eq!((program.first.size, program.first.scale_factor), ((180, 120), 1.5));
        program.await_picture(180, 120);
        program.quit();
    });
}

#[test]
fn a_window_that_was_unmapped_is_drawn_again() {
    in_child(display("1"), || {
        let program = Program::start();
        program.await_picture(120, 80);
        xdotool(&format!(
            "windowunmap --sync {0} windowsize {0} 200 100 sleep 0.2 windowmap --sync {0}",
            program.id
        ));
        program.await_picture(200, 100);
        program.quit();
    });
}

#[test]
fn a_restart_gives_the_same_window_a_new_context_and_surface() {
    in_child(display("1"), || {
        let program = Program::start();
        program.press("i");
        assert_eq!(program.await_frame(|seen| seen.is_first).viewport, [0.0, 0.0, 120.0, 80.0]);
        program.await_pixels(&[((0, 0), BLUE), ((119, 79), BLUE)]);
        program.quit();
    });
}

#[test]
fn the_closures_error_ends_the_run_and_a_second_run_is_refused() {
    in_child(display("1"), || {
        let (window, mut times) = (Window::new("Failing", 8, 8), Vec::new());
        let outcome = window.clone().run(|gl, frame| {
            times.push(frame.time());
            if times.len() < 3 { Ok(()) } else { gl.pop_matrix() }
        });
        assert!(matches!(outcome, Err(Error::StackUnderflow(_))), "{outcome:?}");
        assert!(times.len() == 3 && times.is_sorted_by(|earlier, later| earlier < later), "{times:?}");
        assert!(matches!(window.run(draw), Err(Error::Window(text)) if text.contains("once")));
    });
}

#[test]
fn with_no_display_the_error_says_so() {
    in_child(with(&[("DISPLAY", ""), ("WAYLAND_DISPLAY", ""), ("WAYLAND_SOCKET", "")]), || {
        let Err(Error::Window(text)) = Window::new("Nowhere", 8, 8).run(draw) else {
            panic!("no such error")
        };
        assert!(text.contains("cannot open a display") && text.contains("DISPLAY"), "{text}");
        assert!(!text.contains(".rs"), "{text}");
    });
}

#[test]
fn a_window_with_no_area_is_refused() {
    assert!(matches!(Window::new("Flat", 8, 0).run(draw), Err(Error::InvalidValue { .. })));
}

//! The mouse, as a frame reports it.

/// A button of the mouse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Button {
    /// The main one.
    Left,
    /// The one for menus.
    Right,
    /// The wheel, pressed.
    Middle,
}

/// A press of a button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Click {
    /// The button.
    pub button: Button,
    /// The pixel that it was over.
    pub position: (i32, i32),
}

/// The mouse in one [`Frame`](super::Frame). Places are the framebuffer's pixels, from the bottom left as in GL.
///
/// ```no_run
/// use relicgl::window::{Button, Window};
///
/// let mut degrees = 0.0;
/// Window::new("Turntable", 640, 480).run(move |gl, frame| {
///     degrees += frame.mouse().drag(Button::Left).0 as f32 / 2.0;
///     gl.load_identity()?;
///     gl.rotate(degrees, [0.0, 1.0, 0.0])
/// })?;
/// # Ok::<(), relicgl::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Mouse {
    /// Where it last was, and whether that is over the window.
    last: Option<(i32, i32)>,
    is_outside: bool,
    /// For each `Button`.
    held: [bool; 3],
    drags: [(i32, i32); 3],
    clicks: Vec<Click>,
    wheel: f32,
}

impl Mouse {
    /// The pixel that it is over, if it is in the window. While a button is held it is followed outside too.
    pub fn position(&self) -> Option<(i32, i32)> {
        self.last.filter(|_| !self.is_outside || self.held.contains(&true))
    }

    /// Whether `button` is down now.
    pub fn is_held(&self, button: Button) -> bool {
        self.held[button as usize]
    }

    /// How far right and up it has moved with `button` down, since the frame before.
    pub fn drag(&self, button: Button) -> (i32, i32) {
        self.drags[button as usize]
    }

    /// The presses since the frame before, in order.
    pub fn clicks(&self) -> &[Click] {
        &self.clicks
    }

    /// The notches that the wheel has turned away from the user since the frame before. A touchpad gives fractions.
    pub fn wheel(&self) -> f32 {
        self.wheel
    }

    /// Takes a place from the top left of a window of size `extent`, over which lies a framebuffer of `size`.
    pub(super) fn move_to(&mut self, [x, y]: [f64; 2], extent: [f64; 2], (width, height): (u32, u32)) {
        let pixel =
            |at: f64, side: u32, extent: f64| (at * f64::from(side) / extent).floor().clamp(-1e6, 1e6) as i32;
        let new = (pixel(x, width, extent[0]), height as i32 - 1 - pixel(y, height, extent[1]));
        let old = self.last.replace(new).unwrap_or(new);
        self.is_outside = !((0..width as i32).contains(&new.0) && (0..height as i32).contains(&new.1));
        for (drag, _) in self.drags.iter_mut().zip(self.held).filter(|(_, is_held)| *is_held) {
            *drag = (drag.0 + new.0 - old.0, drag.1 + new.1 - old.1);
        }
    }

    pub(super) fn leave(&mut self) {
        self.is_outside = true;
    }

    pub(super) fn set_held(&mut self, button: Button, is_held: bool) {
        if !std::mem::replace(&mut self.held[button as usize], is_held) && is_held {
            self.clicks.extend(self.last.map(|position| Click { button, position }));
        }
    }

    pub(super) fn release_all(&mut self) {
        self.held = [false; 3];
    }

    pub(super) fn turn_wheel(&mut self, notches: f32) {
        self.wheel += notches;
    }

    /// A touchpad scrolls by logical pixels. Browsers give about this many for a notch.
    pub(super) fn scroll(&mut self, logical_pixels: f64) {
        self.turn_wheel(logical_pixels as f32 / 100.0);
    }

    /// Gives what a frame is told, and starts on the next.
    pub(super) fn take(&mut self) -> Self {
        let Self { last, is_outside, held, .. } = *self;
        std::mem::replace(self, Self { last, is_outside, held, ..Self::default() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn move_to(mouse: &mut Mouse, x: f64, y: f64) {
        mouse.move_to([x, y], [50.0, 40.0], (100, 80));
    }

    #[test]
    fn a_drag_within_one_frame_is_told_once() {
        let mut mouse = Mouse::default();
        move_to(&mut mouse, 0.0, 0.0);
        mouse.set_held(Button::Left, true);
        move_to(&mut mouse, 5.0, 2.0);
        mouse.set_held(Button::Left, false);
        move_to(&mut mouse, 49.9, 39.9);
        let (told, next) = (mouse.take(), mouse.take());
        assert_eq!([told.drag(Button::Left), told.drag(Button::Right)], [(10, -4), (0, 0)]);
        assert_eq!(told.clicks(), [Click { button: Button::Left, position: (0, 79) }]);
        assert_eq!(
            (next.position(), next.drag(Button::Left), next.clicks()),
            (Some((99, 0)), (0, 0), &[][..])
        );
    }

    #[test]
    fn it_is_followed_outside_only_while_a_button_is_held() {
        let mut mouse = Mouse::default();
        move_to(&mut mouse, 1.0, 1.0);
        mouse.set_held(Button::Middle, true);
        move_to(&mut mouse, -3.0, 1.0);
        assert_eq!(mouse.position(), Some((-6, 77)));
        mouse.release_all();
        assert_eq!(mouse.position(), None);
    }
}

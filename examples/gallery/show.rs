//! Choosing and turning a scene in a window.

use std::f32::consts::PI;

use glam::{IVec2, Vec2};
use relicgl::window::{Button, Frame, Key, Window};
use relicgl::{Context, Result};

use crate::stage::{Draw, Scene, View};
use crate::{gears, knot, modes, palette, terrain, wireframe};

pub const SCENES: [Scene; 6] =
    [gears::SCENE, terrain::SCENE, knot::SCENE, palette::SCENE, wireframe::SCENE, modes::SCENE];
pub const SIZE: (u32, u32) = (960, 640);

/// Each scene gets a new context, as it would in a program of its own.
pub struct Show {
    /// The scene of the present context, and the one that the next is for.
    scene: usize,
    chosen: usize,
    draw: Option<Draw>,
    turn: Vec2,
}

impl Show {
    pub fn new(scene: usize) -> Self {
        Self { scene, chosen: scene, draw: None, turn: Vec2::ZERO }
    }

    pub fn window(&self) -> Window {
        Window::new("relicgl", SIZE.0, SIZE.1).config(SCENES[self.scene].config)
    }

    /// The scene that the last frame showed.
    pub fn scene(&self) -> usize {
        self.scene
    }

    pub fn choose(&mut self, frame: &mut Frame, scene: usize) {
        if std::mem::replace(&mut self.chosen, scene) != scene {
            frame.restart(SCENES[scene].config);
        }
    }

    pub fn draw(&mut self, gl: &mut Context, frame: &mut Frame, seconds: f32) -> Result<()> {
        if frame.is_first() {
            *self = Self::new(self.chosen);
        }
        let draw = match &mut self.draw {
            Some(draw) => draw,
            unset => unset.insert((SCENES[self.scene].start)(gl)?),
        };
        // A drag as long as the window is high makes half a turn.
        let drag = IVec2::from(frame.mouse().drag(Button::Left));
        self.turn += drag.as_vec2() * PI / frame.size().1 as f32;
        let has_moved = frame.is_resized() || drag != IVec2::ZERO;
        draw(gl, View { seconds, size: frame.size(), turn: self.turn, has_moved })?;
        self.choose(frame, frame.keys().iter().fold(self.chosen, |scene, &key| after_key(scene, key)));
        Ok(())
    }
}

/// The scene that `key` leads to.
fn after_key(scene: usize, key: Key) -> usize {
    let count = SCENES.len();
    match key {
        Key::Right | Key::Down | Key::Char(' ') => (scene + 1) % count,
        Key::Left | Key::Up => (scene + count - 1) % count,
        Key::Char(digit) => ('1'..).take(count).position(|number| number == digit).unwrap_or(scene),
        _ => scene,
    }
}

#[test]
fn arrows_wrap_around_and_digits_choose_a_scene() {
    let keys = [Key::Left, Key::Right, Key::Char('6'), Key::Char('7'), Key::Char('0')];
    assert_eq!(keys.map(|key| after_key(0, key)), [5, 1, 5, 0, 0]);
    assert_eq!(after_key(5, Key::Right), 0);
}

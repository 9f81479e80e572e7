//! The window runner on a page, whose display has a scale of 2.

use futures_channel::oneshot;
use relicgl::window::{Button, Key, Window};
use relicgl::{Buffers, Error, Result};
use web_sys::js_sys::eval;

use crate::support::{BLUE, block_on};

/// Presses the left button at (10, 20), adds the right one at (40, 25), and then turns the wheel and types.
const INPUT: &str = "{
    const canvas = document.querySelector('canvas:last-of-type'), { left, top } = canvas.getBoundingClientRect();
    const point = (name, x, y, buttons) =>
        canvas.dispatchEvent(new PointerEvent(name, { clientX: left + x, clientY: top + y, buttons, isPrimary: true }));
    point('pointerdown', 10, 20, 1);
    point('pointermove', 40, 25, 3);
    point('pointerup', 40, 25, 0);
    canvas.dispatchEvent(new WheelEvent('wheel', { deltaY: -200 }));
    for (const key of ['é', 'Shift', 'PageUp']) canvas.dispatchEvent(new KeyboardEvent('keydown', { key }));
}";

#[test]
fn a_new_canvas_keeps_its_logical_size_and_tells_its_input_in_pixels() -> Result<()> {
    let mut frames = Vec::new();
    block_on(Window::new("Subject", 120, 80).run_async(|_, frame| {
        frames.push((frame.size(), frame.scale_factor(), frame.keys().to_vec(), frame.mouse().clone()));
        match frames.len() {
            1 => drop(eval(INPUT).unwrap()),
            4 => frame.quit(),
            _ => {}
        }
        Ok(())
    }))?;
    assert!(frames.iter().all(|frame| (frame.0, frame.1) == ((240, 160), 2.0)), "{frames:?}");
    let (.., keys, mouse) = &frames[1];
    assert_eq!(keys, &[Key::Char('é'), Key::PageUp]);
    let clicks = Vec::from_iter(mouse.clicks().iter().map(|click| (click.button, click.position)));
    assert_eq!(clicks, [(Button::Left, (20, 119)), (Button::Right, (80, 109))]);
    assert_eq!(
        (mouse.drag(Button::Left), mouse.wheel(), mouse.is_held(Button::Left)),
        ((60, -10), 2.0, false)
    );
    assert_eq!(eval("document.title").unwrap(), "Subject");
    Ok(())
}

#[test]
fn run_returns_at_once_and_its_closure_can_send_for_the_picture() -> Result<()> {
    let (sender, picture) = oneshot::channel();
    let mut sender = Some(sender);
    Window::new("Subject", 8, 8).run(move |gl, frame| {
        gl.clear_color([0.0, 0.0, 1.0, 1.0]).and(gl.clear(Buffers::COLOR))?;
        sender.take().map(|sender| sender.send(gl.image_async()));
        frame.quit();
        Ok(())
    })?;
    assert_eq!(block_on(async { picture.await.unwrap().await })?.pixel(15, 15), BLUE);
    Ok(())
}

#[test]
fn a_canvas_that_is_not_there_is_named() {
    let outcome = block_on(Window::new("Subject", 8, 8).canvas("absent").run_async(|_, _| Ok(())));
    assert_eq!(outcome, Err(Error::Window("the page has no canvas with the id `absent`".into())));
}

//! A browser's event loop: a canvas's events in, frames out.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use wasm_bindgen::prelude::{Closure, JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::js_sys::Promise;
use web_sys::{
    AddEventListenerOptions, Document, Event, FocusOptions, HtmlCanvasElement, KeyboardEvent, PointerEvent,
    WheelEvent,
};
use web_time::Instant;

use super::session::{Input, Session};
use super::{Button, Frame, Key, Window};
use crate::gpu::PageCanvas;
use crate::{Context, Device, Error, Result};

/// Browsers that scroll by lines give this many for a notch.
const LINES_IN_NOTCH: f64 = 3.0;

pub(super) fn spawn(running: impl Future<Output = Result<()>> + 'static) {
    wasm_bindgen_futures::spawn_local(async {
        running.await.unwrap_or_else(|error| web_sys::console::error_1(&format!("relicgl: {error}").into()));
    });
}

pub(super) async fn run(
    window: Window,
    mut draw: impl FnMut(&mut Context, &mut Frame) -> Result<()>,
) -> Result<()> {
    let (page, document) = web_sys::window()
        .and_then(|page| Some((page.clone(), page.document()?)))
        .ok_or_else(|| Error::Window("there is no page; a worker can only draw headless".into()))?;
    let mut session = Session::new(&Device::new_async().await?, window.config, window.size.into())?;
    let canvas = find_canvas(&document, &window)?;
    let (listeners, native) =
        (Listeners::new(&canvas).map_err(refusal)?, Arc::new(PageCanvas(canvas.clone())));
    session.framebuffer().attach_native(native.clone())?;
    document.set_title(&window.title);
    let (opened, mut restart) = (Instant::now(), None);
    loop {
        // The browser holds this back while the page is hidden.
        let refresh = Promise::new(&mut |resolve, _| _ = page.request_animation_frame(&resolve));
        JsFuture::from(refresh).await.map_err(refusal)?;
        let scale_factor = page.device_pixel_ratio();
        let size = extent(&canvas).map(|side| (side * scale_factor).round() as u32);
        if size.contains(&0) {
            continue;
        }
        // A surface cannot be made while the device is being opened again.
        if let Some(config) = restart.take_if(|_| session.framebuffer().device().is_open()) {
            session.restart(config)?;
            session.framebuffer().attach_native(native.clone())?;
        }
        let mut frame = session.begin_frame(
            opened.elapsed(),
            size.into(),
            scale_factor,
            &mut listeners.heard.borrow_mut().input,
        )?;
        listeners.heard.borrow_mut().size = frame.size();
        draw(session.context(), &mut frame)?;
        session.swap()?;
        frame.requests.title.inspect(|title| document.set_title(title));
        restart = frame.requests.restart.or(restart);
        if frame.requests.quit {
            return Ok(());
        }
    }
}

fn refusal(error: JsValue) -> Error {
    Error::Window(format!("the page refused: {error:?}"))
}

/// In CSS pixels.
fn extent(canvas: &HtmlCanvasElement) -> [f64; 2] {
    [canvas.client_width(), canvas.client_height()].map(f64::from)
}

fn find_canvas(
    document: &Document,
    Window { canvas: id, size: [width, height], .. }: &Window,
) -> Result<HtmlCanvasElement> {
    let missing = |what| Error::Window(format!("the page has no {what}"));
    let canvas: HtmlCanvasElement = match id {
        Some(id) => (document.get_element_by_id(id).and_then(|element| element.dyn_into().ok()))
            .ok_or_else(|| missing(format!("canvas with the id `{id}`")))?,
        None => {
            let body = document.body().ok_or_else(|| missing("body".into()))?;
            document
                .create_element("canvas")
                .and_then(|new| body.append_child(&new))
                .map_err(refusal)?
                .unchecked_into()
        }
    };
    // Without containment, the canvas's place on the page would grow with its pixels, and those with it.
    let styles = [
        ("contain", "size"),
        ("contain-intrinsic-size", &format!("{width}px {height}px")),
        ("aspect-ratio", &format!("{width} / {height}")),
        ("touch-action", "none"),
    ];
    styles.iter().try_for_each(|(name, value)| canvas.style().set_property(name, value)).map_err(refusal)?;
    // Only what has the focus is told of keys.
    canvas.set_tab_index(canvas.tab_index().max(0));
    let unscrolled = FocusOptions::new();
    unscrolled.set_prevent_scroll(true);
    canvas.focus_with_options(&unscrolled).map_err(refusal)?;
    Ok(canvas)
}

#[derive(Default)]
struct Heard {
    input: Input,
    /// That of the last frame.
    size: (u32, u32),
}

/// A canvas's events, for as long as this lives.
struct Listeners {
    canvas: HtmlCanvasElement,
    heard: Rc<RefCell<Heard>>,
    callback: Closure<dyn Fn(Event)>,
}

const EVENTS: [&str; 8] = [
    "contextmenu",
    "keydown",
    "pointercancel",
    "pointerdown",
    "pointerleave",
    "pointermove",
    "pointerup",
    "wheel",
];

impl Listeners {
    fn new(canvas: &HtmlCanvasElement) -> Result<Self, JsValue> {
        let heard = Rc::<RefCell<Heard>>::default();
        let (target, shared) = (canvas.clone(), heard.clone());
        let callback = Closure::new(move |event: Event| shared.borrow_mut().hear(&target, &event));
        let (listeners, options) =
            (Self { canvas: canvas.clone(), heard, callback }, AddEventListenerOptions::new());
        options.set_passive(false);
        for name in EVENTS {
            let callback = listeners.callback.as_ref().unchecked_ref();
            canvas
                .add_event_listener_with_callback_and_add_event_listener_options(name, callback, &options)?;
        }
        Ok(listeners)
    }
}

impl Drop for Listeners {
    fn drop(&mut self) {
        for name in EVENTS {
            self.canvas
                .remove_event_listener_with_callback(name, self.callback.as_ref().unchecked_ref())
                .ok();
        }
    }
}

impl Heard {
    fn hear(&mut self, canvas: &HtmlCanvasElement, event: &Event) {
        match &*event.type_() {
            "contextmenu" => event.prevent_default(),
            "keydown" => self.hear_key(event.unchecked_ref()),
            "wheel" => self.hear_wheel(event.unchecked_ref()),
            // Further fingers are not the mouse.
            _ if !event.unchecked_ref::<PointerEvent>().is_primary() => {}
            "pointercancel" => self.input.mouse.release_all(),
            "pointerleave" => self.input.mouse.leave(),
            name => {
                let event: &PointerEvent = event.unchecked_ref();
                self.hear_pointer(canvas, event);
                if name == "pointerdown" {
                    canvas.set_pointer_capture(event.pointer_id()).ok();
                }
            }
        }
    }

    /// The browser keeps its shortcuts, and Tab still leaves the canvas.
    fn hear_key(&mut self, event: &KeyboardEvent) {
        let is_shortcut = (event.ctrl_key() || event.meta_key() || event.alt_key())
            && !event.get_modifier_state("AltGraph");
        if let Some(key) = Key::from_page(&event.key()) {
            self.input.keys.push(key);
            if key != Key::Tab && !is_shortcut {
                event.prevent_default();
            }
        }
    }

    fn hear_wheel(&mut self, event: &WheelEvent) {
        // With Control it zooms the page.
        if event.ctrl_key() {
            return;
        }
        event.prevent_default();
        match (event.delta_y(), event.delta_mode()) {
            (pixels, WheelEvent::DOM_DELTA_PIXEL) => self.input.mouse.scroll(-pixels),
            (lines, WheelEvent::DOM_DELTA_LINE) => {
                self.input.mouse.turn_wheel((-lines / LINES_IN_NOTCH) as f32)
            }
            (pages, _) => self.input.mouse.turn_wheel(-pages as f32),
        }
    }

    /// A second button has no event of its own, so each event's are compared with those that are held.
    fn hear_pointer(&mut self, canvas: &HtmlCanvasElement, event: &PointerEvent) {
        self.input.mouse.move_to(
            [event.offset_x(), event.offset_y()].map(f64::from),
            extent(canvas),
            self.size,
        );
        for (bit, button) in [Button::Left, Button::Right, Button::Middle].into_iter().enumerate() {
            self.input.mouse.set_held(button, event.buttons() >> bit & 1 == 1);
        }
    }
}

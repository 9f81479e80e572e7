//! The gallery in a browser. `web/gallery/` has the page around the canvas.

use relicgl::Statistics;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::show::{SCENES, Show};

#[wasm_bindgen]
extern "C" {
    /// The controls.
    pub type Page;
    #[wasm_bindgen(method)]
    fn list(this: &Page, name: &str, title: &str);
    /// The scene that has been picked since this was last called.
    #[wasm_bindgen(method, js_name = takeChoice)]
    fn take_choice(this: &Page) -> Option<usize>;
    /// The moment to show, which stands still in a pause.
    #[wasm_bindgen(method)]
    fn seconds(this: &Page) -> f32;
    #[wasm_bindgen(method)]
    fn report(this: &Page, scene: usize, asked: f64, issued: f64, bytes: f64, pipelines: f64);
}

/// Draws on the canvas `scene` for as long as that works.
#[wasm_bindgen]
pub async fn run(page: Page) -> Result<(), JsError> {
    SCENES.iter().for_each(|scene| page.list(scene.name, scene.title));
    let (mut show, mut before) = (Show::new(page.take_choice().unwrap_or(0)), Statistics::default());
    let running = show.window().canvas("scene").run_async(|gl, frame| {
        // They are whole only after a swap, so they are those of the frame before.
        let total = gl.statistics();
        let last = total - std::mem::replace(&mut before, total);
        if !frame.is_first() {
            let counts = [last.draws_asked, last.draws_issued, last.bytes_uploaded(), total.pipelines_built];
            let [asked, issued, bytes, pipelines] = counts.map(|count| count as f64);
            page.report(show.scene(), asked, issued, bytes, pipelines);
        }
        show.draw(gl, frame, page.seconds())?;
        page.take_choice().inspect(|&scene| show.choose(frame, scene));
        Ok(())
    });
    Ok(running.await?)
}

//! Six scenes, each written as a program of the 1990s would be, from client arrays.
//!
//! - `stage`: what a scene is, and the camera and backdrop that scenes share
//! - `gears`, `terrain`, `knot`, `palette`, `wireframe` and `modes`: the scenes
//! - `shapes`, `noise` and `font`: their grids, landscapes and lettering
//! - `show`: choosing and turning a scene in a window
//! - `desktop`: the command; `pictures`: the scenes as PNG files; `page`: the gallery in a browser

#[cfg(not(target_arch = "wasm32"))]
mod desktop;
mod font;
mod gears;
mod knot;
mod modes;
mod noise;
#[cfg(target_arch = "wasm32")]
mod page;
mod palette;
#[cfg(not(target_arch = "wasm32"))]
mod pictures;
mod shapes;
mod show;
mod stage;
mod terrain;
mod wireframe;

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    desktop::main()
}

/// The page then calls `page::run`.
#[cfg(target_arch = "wasm32")]
fn main() {
    console_error_panic_hook::set_once();
    console_log::init_with_level(log::Level::Warn).ok();
}

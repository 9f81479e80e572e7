//! `wasm-bindgen --target web`, without the rest of that command and all that it depends on.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let [_, program, folder, name] = &Vec::from_iter(std::env::args())[..] else {
        bail!("usage: relicgl-bindgen PROGRAM FOLDER NAME");
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(program).out_name(name).remove_name_section(true).omit_default_module_path(false);
    bindgen.web(true)?.generate(folder)
}

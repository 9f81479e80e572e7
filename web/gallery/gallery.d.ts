// What wasm-bindgen makes of `examples/gallery/page.rs`.

import type { Controls } from "./controls.js";

export default function init(source: { module_or_path: ArrayBuffer }): Promise<unknown>;
export function run(page: Controls): Promise<void>;

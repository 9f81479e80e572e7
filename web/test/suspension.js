// What `tests/gl/browser.rs` imports.

let wake = () => {};

export const suspend = new WebAssembly.Suspending(() => new Promise((resolve) => (wake = resolve)));
export const resume = () => wake();
export const yieldNow = new WebAssembly.Suspending(() => new Promise((resolve) => setTimeout(resolve)));

// Loads the gallery's module and runs it, or says why it cannot.

import { Controls, element } from "./controls.js";
import init, { run } from "./gallery.js";

const progress = /** @type {HTMLProgressElement} */ (element("progress"));

/** @returns {Promise<void>} */
async function checkWebGpu() {
  if (!isSecureContext) throw new Error("WebGPU is only given to pages that come by HTTPS or from localhost.");
  if (!navigator.gpu) throw new Error("This browser has no WebGPU, which the gallery needs.");
  if (!(await navigator.gpu.requestAdapter())) {
    throw new Error("This browser has WebGPU turned off, or has no graphics adapter for it.");
  }
}

/**
 * It is not compiled as it streams, as that needs a host that knows the file's type.
 * @returns {Promise<ArrayBuffer>}
 */
async function download() {
  const response = await fetch(new URL("gallery_bg.wasm", import.meta.url));
  if (!response.ok || !response.body) throw new Error(`The download failed, with status ${response.status}.`);
  const counter = new TransformStream({
    /** @type {TransformerTransformCallback<Uint8Array, Uint8Array>} */
    transform: (chunk, stream) => {
      progress.value += chunk.length;
      stream.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter)).arrayBuffer();
}

try {
  await checkWebGpu();
  await init({ module_or_path: await download() });
  element("message").textContent = "Starting…";
  await run(new Controls());
} catch (error) {
  element("message").textContent = error instanceof Error ? error.message : String(error);
  element("notice").hidden = false;
  progress.hidden = true;
}

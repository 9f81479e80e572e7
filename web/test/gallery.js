// Uses the gallery as a visitor would. `cargo xtask web --test` compares its screenshots with native pictures.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { SCREENSHOTS, SITE, launch, openPage } from "./chromium.js";

const browser = await launch();

/** Opens the gallery at the moment of the native pictures. The console must stay quiet. */
function visit(name, options, steps) {
  test(name, { timeout: 300_000 }, async (context) => {
    const { before, scene = "", ...display } = options;
    const [page, complaints] = await openPage(browser, { viewport: { width: 960, height: 720 }, ...display });
    context.after(() => page.close());
    await before?.(page);
    await page.goto(`${SITE}?seconds=2#${scene}`, { waitUntil: "commit" });
    await steps(page, complaints);
    assert.deepEqual(complaints, []);
  });
}

const frames = (page) =>
  page.evaluate(async () => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  });
const shown = (page, scene) => page.getByRole("button", { name: scene, pressed: true }).waitFor();
const save = (page, name) => page.screenshot({ path: `${SCREENSHOTS}/${name}.png` });

async function picture(page, name) {
  await frames(page);
  return page.locator("canvas").screenshot({ path: name && `${SCREENSHOTS}/${name}.png` });
}

/** Sizes the window so that the canvas has this size on the page, and gives its size in pixels. */
async function resize(page, width, height) {
  await page.setViewportSize({ width, height });
  const rest = height - (await page.locator("canvas").boundingBox()).height;
  await page.setViewportSize({ width, height: height + rest });
  await frames(page);
  return page.locator("canvas").evaluate((canvas) => [canvas.width, canvas.height]);
}

async function drag(page, right) {
  await page.mouse.move(300, 300);
  await page.mouse.down();
  await page.mouse.move(300 + right, 300, { steps: 2 });
  await page.mouse.up();
}

visit("a click picks each scene, which has statistics and turns when dragged", {}, async (page) => {
  await shown(page, "gears");
  assert.deepEqual(await resize(page, 960, 640), [960, 640]);
  for (const scene of await page.locator("nav button").allTextContents()) {
    await page.getByRole("button", { name: scene }).click();
    await shown(page, scene);
    assert.match(await page.locator("#statistics").textContent(), /\d+ draws asked, \d+ issued/);
    const still = await picture(page, scene);
    await drag(page, 120);
    assert.ok(!still.equals(await picture(page)), `${scene} does not turn`);
    await save(page, `${scene}-turned`);
  }
});

visit("the keys pick scenes, and the pause ends", { scene: "modes" }, async (page) => {
  await shown(page, "modes");
  await page.keyboard.press("ArrowRight");
  await shown(page, "gears");
  await page.keyboard.press("3");
  await shown(page, "knot");
  const still = await picture(page);
  assert.ok(still.equals(await picture(page)), "it moves in a pause");
  await page.getByRole("button", { name: "Pause" }).click();
  assert.ok(!still.equals(await picture(page)), "it stands still");
  assert.equal(new URL(page.url()).hash, "#knot");
});

visit("the canvas follows the window and the display's scale", { scene: "palette", deviceScaleFactor: 2 }, async (page) => {
  await shown(page, "palette");
  assert.deepEqual(await resize(page, 360, 500), [720, 1000]);
  await save(page, "narrow");
  assert.deepEqual(await resize(page, 480, 320), [960, 640]);
  await picture(page, "palette-scaled");
});

function keepDevices() {
  const request = GPUAdapter.prototype.requestDevice;
  globalThis.devices = [];
  GPUAdapter.prototype.requestDevice = async function (wishes) {
    globalThis.devices.push(await request.call(this, wishes));
    return globalThis.devices.at(-1);
  };
}

for (const scene of ["knot", "palette"]) {
  const before = (page) => page.addInitScript(keepDevices);
  visit(`${scene} comes back after the device is lost`, { scene, before }, async (page, complaints) => {
    await shown(page, scene);
    const first = await picture(page, `${scene}-before-loss`);
    await page.evaluate(() => globalThis.devices[0].destroy());
    await page.waitForFunction(() => globalThis.devices.length === 2);
    await frames(page);
    assert.ok(first.equals(await picture(page, `${scene}-restored`)), "the picture has changed");
    assert.match(complaints.splice(0).join("\n"), /^the graphics device was lost.*\nthe device is open again.*$/);
  });
}

let release;
const released = new Promise((resolve) => (release = resolve));
const holdModule = (page) => page.route("**/*.wasm", (route) => released.then(() => route.continue()));

visit("progress shows until the first frame", { before: holdModule }, async (page) => {
  await page.getByRole("progressbar").waitFor();
  await save(page, "loading");
  release();
  await shown(page, "gears");
  assert.equal(await page.locator("progress").evaluate((bar) => bar.position), 1);
  assert.ok(await page.locator("progress").isHidden());
});

function spoilFirstPipeline() {
  const create = GPUDevice.prototype.createRenderPipeline;
  GPUDevice.prototype.createRenderPipeline = function (descriptor) {
    GPUDevice.prototype.createRenderPipeline = create;
    return create.call(this, { ...descriptor, multisample: { count: 3 } });
  };
}

const spoil = (page) => page.addInitScript(spoilFirstPipeline);

visit("what WebGPU refuses becomes an error of a later command", { before: spoil }, async (page, complaints) => {
  await page.getByText("wgpu refused some work").waitFor();
  assert.match(complaints.splice(0)[0], /^wgpu: .*count/s);
});

const removeWebGpu = (page) => page.addInitScript(() => delete Navigator.prototype.gpu);

visit("without WebGPU the page says so", { before: removeWebGpu }, async (page) => {
  await page.getByText("This browser has no WebGPU").waitFor();
  await save(page, "without-webgpu");
  const ofLibrary = await page.evaluate(async () => {
    const [gallery, { Controls }] = [await import("./gallery.js"), await import("./controls.js")];
    await gallery.default();
    return gallery.run(new Controls()).catch((error) => error.message);
  });
  assert.match(ofLibrary, /relicgl needs a browser with WebGPU/);
});

after(() => browser.close());

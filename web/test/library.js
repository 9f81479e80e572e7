// Runs each test that the module of `tests/gl` exports.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { ONLY, SITE, launch, openPage } from "./chromium.js";

const browser = await launch();

async function load() {
  const [page, complaints] = await openPage(browser, { deviceScaleFactor: 2 });
  await page.goto(SITE);
  const names = await page.evaluate(async () => {
    globalThis.tests = await (await import("./gl.js")).default();
    return Object.keys(globalThis.tests).filter((name) => name.startsWith("test "));
  });
  return { page, complaints, names };
}

let loaded = await load();
const names = loaded.names.filter((name) => name.includes(ONLY)).sort();
assert.notEqual(loaded.names.length, 0, "the module exports no test");

for (const name of names) {
  test(name.replace("test gl::", ""), { timeout: 300_000 }, async () => {
    // A panic leaves the module unusable, so only a test that passes gives it back.
    const own = loaded ?? (await load());
    loaded = undefined;
    const run = own.page.evaluate((name) => WebAssembly.promising(globalThis.tests[name])(), name);
    await run.catch((error) => own.complaints.push(error.message));
    if (own.complaints.length > 0) {
      await own.page.close();
      assert.fail(own.complaints[0]);
    }
    loaded = own;
  });
}

after(() => browser.close());

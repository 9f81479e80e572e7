// Headless Chromium, with WebGPU on SwiftShader. `cargo xtask web --test` sets the variables.

import { chromium } from "playwright-core";

export const { CHROMIUM, SITE, SCREENSHOTS, ONLY = "" } = process.env;

const WEBGPU = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-webgpu-adapter=swiftshader",
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
];
const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"];

export const launch = () => chromium.launch({ executablePath: CHROMIUM, args: [...WEBGPU, ...OFFLINE] });

/** A page, and the list that its errors join. Chromium reports WebGPU's as warnings. */
export async function openPage(browser, options) {
  const [page, complaints] = [await browser.newPage(options), []];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => complaints.push(error.stack));
  page.on("console", (message) => {
    const isNotice = message.text().startsWith("no GPU is available");
    if (["error", "warning"].includes(message.type()) && !isNotice) complaints.push(message.text());
  });
  return [page, complaints];
}

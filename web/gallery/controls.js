// The buttons and figures around the canvas. `examples/gallery/page.rs` calls `Controls`.

/** Figures that change faster than this cannot be read. */
const REPORT_MS = 500;

/** @type {(id: string) => HTMLElement} */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

export class Controls {
  /** @type {{name: string, title: string, button: HTMLButtonElement}[]} */
  #scenes = [];
  /** @type {string | undefined} */
  #choice = location.hash.slice(1);
  #shown = -1;
  /** The scene's time when it was last paused, and when it went on. */
  #seconds = 0;
  /** @type {number | undefined} */
  #resumed = performance.now();
  #lastReport = { time: 0, frames: 0 };

  /** The address `?seconds=2#knot` shows that moment of that scene. */
  constructor() {
    const moment = Number.parseFloat(new URLSearchParams(location.search).get("seconds") ?? "");
    if (Number.isFinite(moment)) {
      this.#pause(true);
      this.#seconds = Math.max(moment, 0);
    }
    element("pause").addEventListener("click", () => this.#pause(this.#resumed !== undefined));
    addEventListener("hashchange", () => (this.#choice = location.hash.slice(1)));
  }

  /** @param {boolean} isPaused */
  #pause(isPaused) {
    this.#seconds = this.seconds();
    this.#resumed = isPaused ? undefined : performance.now();
    element("pause").ariaPressed = String(isPaused);
  }

  /** @returns {number} */
  seconds() {
    return this.#seconds + (this.#resumed === undefined ? 0 : (performance.now() - this.#resumed) / 1000);
  }

  /**
   * @param {string} name
   * @param {string} title
   */
  list(name, title) {
    const button = Object.assign(document.createElement("button"), { textContent: name, title });
    button.addEventListener("click", (click) => {
      this.#choice = name;
      // One who came by the keyboard keeps their place.
      if (click.detail > 0) element("scene").focus();
    });
    this.#scenes.push({ name, title, button });
  }

  /** @returns {number | undefined} */
  takeChoice() {
    const scene = this.#scenes.findIndex(({ name }) => name === this.#choice);
    this.#choice = undefined;
    return scene < 0 ? undefined : scene;
  }

  /**
   * Takes the counts of a frame that has been shown.
   * @param {number} scene
   * @param {number} asked
   * @param {number} issued
   * @param {number} bytes
   * @param {number} pipelines
   */
  report(scene, asked, issued, bytes, pipelines) {
    const now = performance.now();
    const elapsed = now - this.#lastReport.time;
    const frames = ++this.#lastReport.frames;
    const isNew = scene !== this.#shown;
    if (!isNew && elapsed < REPORT_MS) return;
    if (isNew) this.#show(scene);
    this.#lastReport = { time: now, frames: 0 };
    const rate = isNew ? "–" : ((1000 * frames) / elapsed).toFixed(0);
    element("statistics").textContent = [
      `${rate} frames/s`,
      `${asked} draws asked, ${issued} issued`,
      `${(bytes / 1024).toFixed(1)} KiB sent`,
      `${pipelines} pipelines built`,
    ].join(" · ");
  }

  /** @param {number} scene */
  #show(scene) {
    if (this.#shown < 0) {
      element("scenes").append(...this.#scenes.map(({ button }) => button));
      element("pause").hidden = false;
      element("notice").hidden = true;
    }
    this.#shown = scene;
    this.#scenes.forEach(({ button }, number) => (button.ariaPressed = String(number === scene)));
    element("caption").textContent = `${this.#scenes[scene].title}. Drag to turn it.`;
    history.replaceState(null, "", `#${this.#scenes[scene].name}`);
  }
}

import { join } from "node:path";
import { until } from "./engines/process.ts";

/** What a test can do in any of the browsers. Selectors are CSS, and mean the first match. */
export class Page {
  #engine;
  #origin;
  #folder;
  #faults = [];

  constructor(engine, origin, folder) {
    this.#engine = engine;
    this.#origin = origin;
    this.#folder = folder;
  }

  /** Loads a path of the test's server. */
  async open(path) {
    this.#faults = await this.faults();
    await this.#engine.open(this.#origin + path);
  }

  /** Calls a function in the page. It sees only its arguments, which like its result are JSON. */
  async run(fn, ...args) {
    const { value, error } = JSON.parse(
      await this.#engine.evaluate(`(async () => (${fn})(...JSON.parse(${quoted(args)})))().then(
        (value) => JSON.stringify({ value }),
        (error) => JSON.stringify({ error: String(error) }),
      )`),
    );
    if (error !== undefined) throw new Error(error);
    return value;
  }

  /** Calls a function in the page until its result is truthy, and returns that. */
  waitFor(fn, ...args) {
    return until(`${fn} with ${JSON.stringify(args)}`, () => this.run(fn, ...args));
  }

  /** The text of an element, once it has some. */
  text(selector) {
    return this.waitFor((selector) => document.querySelector(selector)?.textContent, selector);
  }

  /** Chooses a file with this name and text or bytes in an `<input type="file">`. */
  async chooseFile(selector, name, content) {
    const path = join(await Deno.makeTempDir({ dir: this.#folder }), name);
    await Deno.writeFile(path, await new Blob([content]).bytes());
    await this.waitFor((selector) => document.querySelector(selector) !== null, selector);
    await this.#engine.setFile(selector, path);
  }

  /** Sets the value of a field, with the events that typing or choosing would cause. */
  async fill(selector, value) {
    await this.#reveal(selector);
    await this.run(
      (selector, value) => {
        const field = Object.assign(document.querySelector(selector), { value });
        for (const type of ["input", "change"]) {
          field.dispatchEvent(new Event(type, { bubbles: true }));
        }
      },
      selector,
      value,
    );
  }

  async click(selector) {
    await this.#reveal(selector);
    await this.#engine.click(selector);
  }

  /** Clicks, and returns the `name`, `bytes` and `text` of the file that this gives. */
  async download(selector) {
    await this.#reveal(selector);
    const { name, bytes } = await this.#engine.download(selector);
    return { name, bytes, text: new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes) };
  }

  /** What pages have thrown, logged as an error or been refused by their CSP since the last call. */
  async faults() {
    const recent = await this.run(() => globalThis.probe?.faults.splice(0) ?? []);
    return [...this.#faults.splice(0), ...recent];
  }

  /** Waits until the element is shown and enabled, and scrolls to it. */
  #reveal(selector) {
    return this.waitFor((selector) => {
      const element = document.querySelector(selector);
      element?.scrollIntoView({ block: "center", behavior: "instant" });
      return element?.checkVisibility() && !element.disabled;
    }, selector);
  }
}

/** A string literal that holds the value as JSON. */
function quoted(value) {
  return JSON.stringify(JSON.stringify(value));
}

// The built page in headless Chromium, under a subpath of a server that sends no special headers.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const cargo = (...words) => execFileSync(process.env.CARGO ?? "cargo", words, { cwd: ROOT, encoding: "utf8" });
export const tool = (...words) => cargo("run", "--quiet", "--package", "fadline-web", "--", ...words);
export const TARGET = JSON.parse(cargo("metadata", "--no-deps", "--format-version=1")).target_directory;
export const FOLDER = path.join(TARGET, "web");
/** The editor is drawn with no graphics card, so a frame may take seconds on a busy machine. */
const PATIENCE_MS = 180_000;
const SUBPATH = "/some/where/";
const KINDS = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

function browserProgram() {
  const folders = process.env.PATH.split(path.delimiter);
  const names = ["google-chrome", "chromium", "chromium-browser"];
  const found = process.env.CHROMIUM ?? names.flatMap((name) => folders.map((it) => path.join(it, name))).find(fs.existsSync);
  assert(found, "no Chromium was found. Install it, or name it in CHROMIUM. On Debian: sudo apt-get install chromium");
  return found;
}

/** `extra` holds more files to serve, by name. */
export async function launch(flags = [], extra = new Map()) {
  assert(fs.existsSync(FOLDER), "run `cargo xtask web --build` first");
  const server = http.createServer((request, response) => {
    const name = request.url.startsWith(SUBPATH) ? request.url.slice(SUBPATH.length) || "index.html" : "";
    const body = fs.readdirSync(FOLDER).includes(name) ? fs.readFileSync(path.join(FOLDER, name)) : extra.get(name);
    response.writeHead(body ? 200 : 404, { "Content-Type": KINDS[path.extname(name)] ?? "application/octet-stream" });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(0)));
  const address = `http://127.0.0.1:${/** @type {any} */ (server.address()).port}${SUBPATH}`;
  const browser = await chromium.launch({
    executablePath: browserProgram(),
    args: ["--enable-unsafe-swiftshader", "--use-fake-device-for-media-stream", ...flags],
  });
  return {
    address,
    browser,
    /**
     * A visitor with empty storage. The test fails if the page throws, or asks another address for anything.
     * @param {{ after(check: () => unknown): void }} test
     * @param {import("playwright-core").BrowserContextOptions & { hash?: string, before?: () => void }} wishes
     */
    async visit(test, { hash = "", before = () => {}, ...options } = {}) {
      const context = await browser.newContext({ viewport: { width: 1120, height: 850 }, ...options });
      context.setDefaultTimeout(PATIENCE_MS);
      const faults = [];
      context.on("request", (request) => request.url().startsWith(address) || request.url().startsWith("blob:") || faults.push(request.url()));
      context.on("weberror", (error) => faults.push(error.error().stack));
      context.on("console", (line) => line.type() === "error" && faults.push(line.text()));
      test.after(async () => {
        await context.close();
        assert.deepEqual(faults, []);
      });
      await context.addInitScript(listenIn);
      await context.addInitScript(before);
      const visitor = new Visitor(await context.newPage());
      await visitor.page.goto(address + hash);
      await visitor.loaded();
      return visitor;
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** Runs in the page. It taps whatever goes to the speakers, and notes each microphone that is opened. */
function listenIn() {
  const [scope, connect] = [/** @type {any} */ (globalThis), AudioNode.prototype.connect];
  scope.AudioNode.prototype.connect = function (to, ...rest) {
    if (to instanceof AudioDestinationNode && to.context instanceof AudioContext) {
      scope.tap = new AnalyserNode(to.context, { fftSize: 16384 });
      connect.call(this, scope.tap);
    }
    return connect.call(this, to, ...rest);
  };
  scope.microphones = [];
  const open = navigator.mediaDevices?.getUserMedia.bind(navigator.mediaDevices);
  if (open) navigator.mediaDevices.getUserMedia = (wish) => open(wish).then((it) => (scope.microphones.push(it), it));
}

/** Waits until `look` gives something that is `right`. */
export async function until(look, right = (found) => Boolean(found)) {
  const end = Date.now() + PATIENCE_MS;
  for (;;) {
    const found = await look();
    if (right(found)) return found;
    assert(Date.now() < end, `still ${JSON.stringify(found)?.slice(0, 300)}, from ${look}`);
    await sleep(100);
  }
}

export class Visitor {
  /** @param {import("playwright-core").Page} page */
  constructor(page) {
    this.page = page;
  }

  async loaded() {
    await until(() => this.page.textContent("#advice"), (text) => text !== "Loading…");
    await this.frames();
  }

  frames(count = 4) {
    return this.page.evaluate(async (count) => {
      while (count--) await new Promise(requestAnimationFrame);
    }, count);
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  /** Where a place on the editor's grid is in the window. */
  async place([x, y]) {
    const box = await this.page.locator("#editor").boundingBox();
    return { x: box.x + (x * box.width) / 1080, y: box.y + (y * box.height) / 672 };
  }

  async click(...places) {
    for (const place of places) {
      const { x, y } = await this.place(place);
      await this.page.mouse.move(x, y);
      await this.frames(2);
      await this.page.mouse.click(x, y);
      await this.frames();
    }
  }

  async drag(place, down) {
    const { x, y } = await this.place(place);
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x, y + down, { steps: 4 });
    await this.page.mouse.up();
    await this.frames();
  }

  /** Drops a file on the editor. `length` pads it with zeros. */
  async drop(name, content, length = 0) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, base64, length]) => {
        const [transfer, bytes] = [new DataTransfer(), Uint8Array.from(atob(base64), (it) => it.charCodeAt(0))];
        transfer.items.add(new File([bytes, new Uint8Array(Math.max(0, length - bytes.length))], name));
        document.getElementById("message").textContent = "";
        return transfer;
      },
      /** @type {[string, string, number]} */ ([name, Buffer.from(content).toString("base64"), length]),
    );
    await this.page.dispatchEvent("#editor", "drop", { dataTransfer });
    return this.message();
  }

  /** Opens a preset with these values, and defaults for the rest. */
  set(values, name = "Test") {
    return this.drop(`${name}.fadline`, JSON.stringify({ format: 1, values }));
  }

  message() {
    return until(() => this.page.textContent("#message"));
  }

  async download(buttonName) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(buttonName)]);
    return { name: download.suggestedFilename(), bytes: fs.readFileSync(await download.path()) };
  }

  /** The values in the preset that it downloads. */
  async values() {
    return JSON.parse((await this.download("Download preset")).bytes.toString()).values;
  }

  /** The last third of a second that went to the speakers. There is none unless sound is running. */
  heard() {
    return this.page.evaluate(() => {
      const { tap } = /** @type {any} */ (globalThis);
      if (tap?.context.state !== "running") return undefined;
      const samples = new Float32Array(tap.fftSize);
      tap.getFloatTimeDomainData(samples);
      return { sampleRate: tap.context.sampleRate, samples: [...samples] };
    });
  }

  async peak() {
    return Math.max(0, ...((await this.heard())?.samples.map(Math.abs) ?? []));
  }

  /** @param {number[]} area */
  async picture([x, y, width, height]) {
    const [from, to] = [await this.place([x, y]), await this.place([x + width, y + height])];
    return (await this.page.screenshot({ clip: { ...from, width: to.x - from.x, height: to.y - from.y } })).toString("base64");
  }

  /** Whether the editor has written a warning in an area, which it does in red. */
  async hasWarningColour(area) {
    return this.page.evaluate(async (png) => {
      const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (it) => it.charCodeAt(0))]));
      const canvas = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
      canvas.drawImage(picture, 0, 0);
      const { data } = canvas.getImageData(0, 0, picture.width, picture.height);
      return data.some((red, at) => at % 4 === 0 && red > 200 && data[at + 1] < 100 && data[at + 2] > data[at + 1]);
    }, await this.picture(area));
  }
}

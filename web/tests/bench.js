// The page's speed and memory: `npm run bench`. It takes eleven minutes.

import { setTimeout as sleep } from "node:timers/promises";
import * as places from "./places.js";
import { launch, until } from "./rig.js";

const MINUTES = Number(process.argv[2] ?? 10);

/** Runs in the worklet's scope before the effect, and tells how large its memory is. */
const GAUGE = `
  const { Instance } = WebAssembly;
  let memory;
  WebAssembly.Instance = class extends Instance {
    constructor(module) { super(module); memory = this.exports.memory; }
  };
  registerProcessor("gauge", class extends AudioWorkletProcessor {
    constructor() { super(); this.port.onmessage = () => this.port.postMessage(memory.buffer.byteLength); }
    process() { return true; }
  });`;

function addGauge() {
  // A new tab's blank page has no worklets.
  if (!isSecureContext) return;
  const { addModule } = Worklet.prototype;
  Worklet.prototype.addModule = async function (address) {
    await addModule.call(this, "gauge.js");
    return addModule.call(this, address);
  };
}

/** Runs in the page: the share of real time that a minute of the phrase takes, at the best of five. */
async function shareOfRealTime(name) {
  const [{ Editor, phrase }, { effectNode }] = await Promise.all(["./editor.js", "./sound.js"].map((it) => import(it)));
  const [wasm, controls] = [await (await fetch("sound.wasm")).arrayBuffer(), new Editor(name).preset_controls()];
  const [samples, shares] = [phrase(48_000), []];
  while (shares.length < 5) {
    const context = new OfflineAudioContext(2, 60 * 48_000, 48_000);
    const buffer = context.createBuffer(1, samples.length, 48_000);
    buffer.copyToChannel(samples, 0);
    const source = new AudioBufferSourceNode(context, { buffer, loop: true });
    const node = await effectNode(context, () => ({ wasm, controls }));
    source.connect(node).connect(context.destination);
    source.start();
    // With this the effect gathers what the editor shows, as it does on the page.
    await new Promise((resolve) => {
      node.port.onmessage = resolve;
      node.port.postMessage({ wantsReport: true });
    });
    const started = performance.now();
    await context.startRendering();
    shares.push((performance.now() - started) / 60_000);
  }
  return Math.min(...shares);
}

const site = await launch([], new Map([["gauge.js", GAUGE]]));
const checks = [];
const visitor = await site.visit({ after: (check) => checks.push(check) }, { before: addGauge });
const { page } = visitor;
const verdict = (isMet) => (isMet ? "met" : "MISSED");

for (const name of ["Default Chorus", "Leaping Fifths", "Slow Tide", "Ensemble", "Shimmer"]) {
  const percent = 100 * (await page.evaluate(shareOfRealTime, name));
  console.log(`${name}: ${percent.toFixed(2)} % of real time${name === "Default Chorus" ? `, under 1 %: ${verdict(percent < 1)}` : ""}`);
}

const memory = () =>
  page.evaluate(async () => {
    const scope = /** @type {any} */ (globalThis);
    const { port } = (scope.gauge ??= new AudioWorkletNode(scope.tap.context, "gauge"));
    port.postMessage(null);
    return new Promise((resolve) => (port.onmessage = ({ data }) => resolve(data)));
  });
await visitor.press("Play");
await until(() => visitor.peak());
const [first, end] = [await memory(), Date.now() + MINUTES * 60_000];
for (let step = 0; Date.now() < end; step++) {
  await visitor.click(places.NEXT_PRESET, [places.FREEZE, places.FIR, places.CLEAR, places.REVERSE][step % 4]);
  await visitor.drag(places.DELAY, step % 2 ? 40 : -40);
  await page.keyboard.press("asdfg"[step % 5]);
  await sleep(2000);
}
const last = await memory();
console.log(`The worklet's memory: ${first} bytes, and after ${MINUTES} minutes of changes ${last}: ${verdict(last === first)}`);
for (const check of checks) await check();
await site.close();

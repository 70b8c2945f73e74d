// The page's sound against the native library's.

import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { differenceDb, noise, readWav, signal, tone, wav } from "./audio.js";
import { FOLDER, launch, tool, until } from "./rig.js";

const [extra, scratch] = [new Map(), fs.mkdtempSync(path.join(os.tmpdir(), "fadline-"))];
const site = await launch([], extra);
after(() => site.close().then(() => fs.rmSync(scratch, { recursive: true })));

/** A chord of decaying tones with a burst of noise, twice a second. */
function music(seconds, sampleRate) {
  const hiss = noise(0.2);
  return signal(seconds, sampleRate, (time, channel) => {
    const chord = [220, 277.2, 329.6 + 110.4 * channel, 3520].reduce((sum, hz) => sum + tone(hz, 0.12)(time), 0);
    return chord * Math.exp(-3 * (time % 0.5)) + hiss() * Math.exp(-40 * (time % 0.5));
  });
}

/** Returns the folder of the results. */
function native(input, ...flags) {
  const folder = fs.mkdtempSync(path.join(scratch, "native-"));
  fs.writeFileSync(path.join(folder, "input.wav"), input);
  tool("reference", path.join(folder, "input.wav"), folder, ...flags);
  return folder;
}

test("the folder is at most 3 MB gzipped", (t) => {
  const bytes = fs.readdirSync(FOLDER).reduce((sum, name) => sum + gzipSync(fs.readFileSync(path.join(FOLDER, name))).length, 0);
  t.diagnostic(`${(bytes / 1e6).toFixed(2)} MB`);
  assert(bytes <= 3e6);
});

test("in the worklet every factory preset is within -95 dBFS of native, on both engines", async (t) => {
  // Long enough for the first echo of the longest tape.
  const input = music(9, 48_000);
  const folder = native(wav(input, 48_000), "--tempo-bpm=100");
  extra.set("input", Buffer.from(input.buffer));
  const errors = [];
  for (const engine of ["fad", "fir"]) {
    // A page keeps every worklet that it has had, and has room for the memories of only about 120.
    const { page } = await site.visit(t);
    for (const file of fs.readdirSync(path.join(folder, engine))) {
      const name = decodeURIComponent(path.basename(file, ".wav"));
      extra.set("expected", Buffer.from(readWav(fs.readFileSync(path.join(folder, engine, file))).samples.buffer));
      errors.push({ name, engine, db: await page.evaluate(inWorklet, { name, engine }) });
    }
  }
  errors.sort((a, b) => b.db - a.db);
  const describe = ({ name, engine, db }) => `${name} on ${engine} ${db.toFixed(1)}`;
  t.diagnostic(`${errors.length} renders. The worst: ${errors.slice(0, 5).map(describe).join(", ")}`);
  assert(errors.length >= 2 * 77);
  assert.equal(errors.filter(({ db }) => !(db < -95)).map(describe).join(), "");
});

/** Runs in the page. */
async function inWorklet({ name, engine }) {
  const [{ Editor }, { effectNode }] = await Promise.all(["./editor.js", "./sound.js"].map((it) => import(it)));
  const [wasm, ...signals] = await Promise.all(["sound.wasm", "input", "expected"].map(async (it) => (await fetch(it)).arrayBuffer()));
  const [input, expected] = signals.map((it) => new Float32Array(it));
  const editor = new Editor(name);
  editor.open_preset(name, new TextEncoder().encode(editor.preset_text().replace(/"engine": "\w+"/, `"engine": "${engine}"`)));
  const context = new OfflineAudioContext(2, input.length / 2, 48_000);
  const buffer = context.createBuffer(2, input.length / 2, 48_000);
  [0, 1].forEach((channel) => buffer.copyToChannel(input.filter((_, at) => at % 2 === channel), channel));
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(await effectNode(context, () => ({ wasm, controls: editor.preset_controls() }))).connect(context.destination);
  source.start();
  const output = await context.startRendering();
  const channels = [0, 1].map((channel) => output.getChannelData(channel));
  return 20 * Math.log10(expected.reduce((most, it, at) => Math.max(most, Math.abs(it - channels[at & 1][at >> 1])), 1e-10));
}

test("a dropped file downloads as the library renders it, at its own rate and the set tempo, with its tail", async (t) => {
  const [input, preset] = [wav(music(4, 44_100), 44_100), "Dotted Eighths"];
  const folder = native(input, "--tempo-bpm=133", `--preset=${preset}`);
  const visitor = await site.visit(t);
  const text = await visitor.page.evaluate(async (name) => new (await import(String("./editor.js"))).Editor(name).preset_text(), preset);
  assert.notEqual(JSON.parse(text).values.delay_sync, "off");
  await visitor.drop("Echo.fadline", text);
  await visitor.page.fill("#tempo", "133");
  await visitor.page.press("#tempo", "Enter");
  await visitor.drop("My take.wav", input);
  await visitor.page.evaluate(() => {
    const [scope, bar] = [/** @type {any} */ (globalThis), document.querySelector("progress")];
    scope.steps = [];
    new MutationObserver(() => bar.checkVisibility() && scope.steps.push(bar.value)).observe(bar, { attributes: true });
  });
  const { name, bytes } = await visitor.download("Download WAV");
  const [found, expected] = [bytes, fs.readFileSync(path.join(folder, "fad", `${preset}.wav`))].map(readWav);
  assert.deepEqual([name, found.sampleRate], ["My take-fadline.wav", 44_100]);
  assert(found.samples.length > 2 * 5 * 44_100);
  assert(differenceDb(found.samples, expected.samples) < -95);
  const steps = await visitor.page.evaluate(() => /** @type {any} */ (globalThis).steps);
  assert(steps.some((step) => step > 0 && step < 1), String(steps));
});

test("a tail that never ends fades out after a minute", async (t) => {
  const visitor = await site.visit(t);
  await visitor.set({ delay: 100, depth: 0, feedback: 100, mix: 100 });
  await visitor.drop("Tone.wav", wav(signal(0.1, 8000, tone(500, 0.25)), 8000));
  const { samples } = readWav((await visitor.download("Download WAV")).bytes);
  const peak = (from, to) => Math.max(...samples.subarray(2 * 8000 * from, 2 * 8000 * to).map(Math.abs));
  assert.equal(samples.length, 2 * (800 + 60 * 8000));
  assert(peak(58, 59) > 0.1 && peak(60.09, 60.1) < 0.011 * peak(58, 59));
});

test("a download can be cancelled", async (t) => {
  const visitor = await site.visit(t);
  await visitor.set({ delay: 200, depth: 90, rate: 8, shape: "triangle", voices: 4, feedback: 50 });
  await visitor.drop("Long.wav", wav(new Uint8Array(), 48_000, 1, 480 * 48_000), 44 + 480 * 48_000);
  visitor.page.on("download", () => assert.fail("it was downloaded"));
  await visitor.press("Download WAV");
  await visitor.press("Cancel");
  await until(() => visitor.page.workers().length === 0);
  assert(await visitor.page.isHidden("#job"));
});

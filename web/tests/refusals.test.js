// Bad input gets a plain message and changes nothing. So does a browser that lacks something.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { readWav, signal, tone, wav } from "./audio.js";
import { ROOT, launch, until } from "./rig.js";

const site = await launch();
after(site.close);

const fixture = (name) => fs.readFileSync(path.join(ROOT, "tests/fixtures", name));

test("a bad file leaves the recording and the settings as they were", async (t) => {
  const visitor = await site.visit(t);
  const good = wav(signal(0.2, 8000, tone(500, 0.25)), 8000);
  await visitor.drop("Good.wav", good);
  const before = await visitor.download("Download WAV");
  /** @type {[string, Buffer | string, RegExp, number?][]} */
  const cases = [
    ["Picture.wav", fs.readFileSync(path.join(ROOT, "docs/buffer-size.png")), /PNG.*not audio/],
    ["Words.mp3", "Not a sound. ".repeat(99), /no audio|not audio/],
    ["Empty.wav", "", /is empty/],
    ["Cut.wav", good.subarray(0, 999), /cut off/],
    ["Surround.wav", wav(new Float32Array(600), 48_000, 6), /6 channels/],
    ["Long.wav", wav(new Uint8Array(), 8000, 1, 601 * 8000), /longer than 10 minutes/, 44 + 601 * 8000],
    ["Cut.fadline", '{"format": 1, "values": {"delay": 3', /cut off/],
    ["Newer.fadline", '{"format": 2, "values": {"delay": 3}}', /newer/],
    ["Huge.fadline", "{", /over 1 MB/, 2e6],
  ];
  for (const [name, content, cause, length] of cases) {
    const message = await visitor.drop(name, content, length);
    assert(message.startsWith("Cannot") && message.includes(name) && cause.test(message), message);
  }
  for (const tempo of ["0", "", "999"]) {
    await visitor.page.fill("#tempo", tempo);
    await visitor.page.press("#tempo", "Enter");
    await until(async () => (await visitor.page.inputValue("#tempo")) === "100");
    assert.match(await visitor.message(), /from 20 to 300/);
  }
  assert.deepEqual(await visitor.download("Download WAV"), before);
});

test("what people record in is not refused, whichever decoder it takes", async (t) => {
  const visitor = await site.visit(t);
  await visitor.set({ mix: 0 });
  // Each holds tones that peak at 0.5. Only the browser can decode Opus.
  for (const name of ["tones.aiff", "tones.flac", "tones.mp3", "small-alac.caf", "small-aac.m4a", "small-libopus.ogg"]) {
    assert.match(await visitor.drop(name, fixture(name)), /is ready/);
    const { samples } = readWav((await visitor.download("Download WAV")).bytes);
    assert(Math.abs(samples.reduce((peak, it) => Math.max(peak, it), 0) - 0.5) < 0.15, name);
  }
});

test("a link that is cut off or too long is refused", async (t) => {
  const author = await site.visit(t, { permissions: ["clipboard-write"] });
  await author.set({ delay: 77 });
  await author.press("Copy link");
  const hash = await until(() => author.page.evaluate(() => location.hash));
  const visitor = await site.visit(t, { hash: hash.slice(0, -1) });
  assert.match(await visitor.message(), /cut off/);
  await visitor.page.goto(site.address + hash.padEnd(5000, "A"));
  await until(() => visitor.message(), (text) => /too long/.test(text));
  assert.equal((await visitor.values()).delay, 500);
  await visitor.page.goto(site.address + hash);
  assert.equal((await visitor.values()).delay, 77);
});

test("a refused microphone leaves the phrase playing", async (t) => {
  const visitor = await site.visit(t, { permissions: [] });
  for (const name of ["Play", "Microphone", "Use the microphone"]) await visitor.press(name);
  assert.match(await visitor.message(), /Cannot use the microphone: it was refused/);
  assert.equal(await visitor.page.getAttribute("#phrase", "aria-pressed"), "true");
  await until(() => visitor.peak(), (peak) => peak > 0.05);
});

test("with no WebGL the page says so, and still plays", async (t) => {
  const without = await launch(["--disable-3d-apis"]);
  const visitor = await without.visit(t);
  t.after(without.close);
  assert.match(await visitor.page.textContent("#advice"), /no WebGL/);
  await visitor.press("Play");
  await until(() => visitor.peak(), (peak) => peak > 0.05);
});

test("with no SIMD the page says so", async (t) => {
  // No flag turns it off any more. 0x7b is the type of a vector.
  const before = () => void (WebAssembly.validate = (bytes) => !new Uint8Array(/** @type {any} */ (bytes)).includes(0x7b));
  const { page } = await site.visit(t, { before });
  assert.match(await page.textContent("#advice"), /no WebAssembly SIMD/);
  assert(await page.isDisabled("#play"));
});

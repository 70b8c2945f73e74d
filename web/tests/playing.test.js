// What a visitor hears and sees, with real clicks, keys and fingers.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { noise, period, signal, tone, wav } from "./audio.js";
import * as places from "./places.js";
import { launch, until } from "./rig.js";

const site = await launch();
after(site.close);

const TONE = wav(signal(1, 48_000, tone(1000, 0.25)), 48_000);
const near = (wanted, within) => (found) => Math.abs(found - wanted) < within;

test("one click starts the sound, the views move, and the space bar stops it", async (t) => {
  const visitor = await site.visit(t);
  assert.match(await visitor.page.textContent("#advice"), /FAD and FIR/);
  assert.equal(await visitor.heard(), undefined);
  await visitor.press("Play");
  await until(() => visitor.peak(), (peak) => peak > 0.05);
  for (const view of [places.RING, places.TRACE, places.METERS]) {
    const seen = new Set();
    await until(async () => seen.add(await visitor.picture(view)).size >= 3);
  }
  await visitor.click(places.FIR);
  await visitor.page.keyboard.press(" ");
  await until(() => visitor.heard(), (heard) => !heard);
  const { engine, shape, delay } = await visitor.values();
  assert.deepEqual([engine, shape, delay], ["fir", "square", 500]);
});

test("a drag changes the sound as theory says, and Undo takes it back", async (t) => {
  const visitor = await site.visit(t);
  // Send is at zero, so only the dry tone is heard, and Mix turns it down.
  await visitor.set({ mix: 0, send: 0 });
  await visitor.drop("Tone.wav", TONE);
  await visitor.press("Play");
  await until(() => visitor.peak(), near(0.25, 0.001));
  await visitor.drag(places.MIX, -120);
  assert.equal((await visitor.values()).mix, 50);
  await until(() => visitor.peak(), near(0.25 * Math.SQRT1_2, 0.001));
  await visitor.click(places.UNDO);
  await until(() => visitor.peak(), near(0.25, 0.001));
});

test("a frozen loop outlasts its input and Stop, until Clear", async (t) => {
  const visitor = await site.visit(t);
  await visitor.set({ delay: 100, depth: 0, mix: 100 });
  await visitor.drop("Tone.wav", TONE);
  await visitor.press("Play");
  await until(() => visitor.peak(), near(0.25, 0.001));
  await visitor.click(places.FREEZE);
  for (const name of ["Off", "Stop"]) await visitor.press(name);
  await until(() => visitor.heard(), (heard) => !heard);
  await visitor.press("Play");
  const isSteady = ({ samples }) => samples.every((it, at) => at < 30 || Math.abs(it) + Math.abs(samples[at - 11]) > 0.15);
  await until(() => visitor.heard(), (heard) => heard && isSteady(heard));
  await visitor.click(places.CLEAR);
  await until(() => visitor.peak(), (peak) => peak === 0);
});

/** Runs in the page: a MIDI keyboard, which plays what `midi` is given. */
function plugKeyboardIn() {
  const port = { name: "<b>Keys</b>", onmidimessage: undefined };
  Object.assign(globalThis, { midi: (bytes) => port.onmidimessage({ data: Uint8Array.from(bytes) }) });
  Object.assign(navigator, { requestMIDIAccess: async () => ({ inputs: new Map([["1", port]]) }) });
}

test("keys and MIDI tune the loop, but not while a name is typed, and the tempo sets a synced delay", async (t) => {
  const visitor = await site.visit(t, { before: plugKeyboardIn });
  const { keyboard } = visitor.page;
  const ringsAt = (hz, shortest = 0.0015, longest = 0.012) =>
    until(async () => period((await visitor.heard()) ?? { samples: [], sampleRate: 1 }, shortest, longest) * hz, near(1, 0.012));
  await keyboard.press("h");
  assert.match(await visitor.message(), /Tuning is on Notes/);
  await visitor.set({ tuning: "notes", depth: 0, feedback: 90, mix: 100, glide: 5 });
  await visitor.drop("Noise.wav", wav(signal(3, 48_000, noise(0.02)), 48_000));
  await visitor.press("Play");
  await ringsAt(220);
  for (const key of "xa") await keyboard.press(key);
  await ringsAt(261.63);
  await visitor.click(places.SAVE);
  await keyboard.type("a j");
  await keyboard.press("Escape");
  await visitor.frames(30);
  await ringsAt(261.63);

  await visitor.press("Use MIDI");
  assert.equal(await visitor.message(), "Listening to <b>Keys</b>.");
  await visitor.page.evaluate(() => /** @type {any} */ (globalThis).midi([0x93, 69, 1]));
  await ringsAt(440);

  await visitor.set({ delay_sync: "1/32", depth: 0, feedback: 70, mix: 100 });
  await visitor.page.fill("#tempo", "250");
  await keyboard.press("Enter");
  await ringsAt((250 / 60) * 8, 0.02, 0.08);
});

test("the microphone opens only after the warning, and closes with Stop", async (t) => {
  const visitor = await site.visit(t, { permissions: ["microphone"] });
  const states = () => visitor.page.evaluate(() => /** @type {any} */ (globalThis).microphones.map((it) => it.active));
  await visitor.press("Microphone");
  assert.match(await visitor.page.getByRole("dialog").innerText(), /feeds back/);
  await visitor.press("Cancel");
  assert.deepEqual(await states(), []);
  for (const name of ["Microphone", "Use the microphone"]) await visitor.press(name);
  await until(() => visitor.peak(), (peak) => peak > 0.01);
  assert.deepEqual([await states(), await visitor.page.getAttribute("#microphone", "aria-pressed")], [[true], "true"]);
  await visitor.press("Stop");
  assert.deepEqual(await states(), [false]);
});

test("Tab goes into the editor, and after Escape out of it", async (t) => {
  const visitor = await site.visit(t);
  const { page } = visitor;
  await page.focus("#play");
  for (const [key, id] of [["Tab", "editor"], ["Tab", "editor"], ["Escape", "editor"], ["Tab", "phrase"]]) {
    await page.keyboard.press(key);
    await visitor.frames();
    assert.equal(await page.evaluate(() => document.activeElement.id), id, key);
  }
});

test("on a phone a finger taps, turns knobs, scrolls lists, and moves the editor sideways", async (t) => {
  const visitor = await site.visit(t, { viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true });
  const { page } = visitor;
  const screen = await page.context().newCDPSession(page);
  const swipe = async (place, right = 0, down = 0) => {
    const { x, y } = await visitor.place(place);
    await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x, y }] });
    for (let step = 1; (right || down) && step <= 6; step++) {
      await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x: x + (right * step) / 6, y: y + (down * step) / 6 }] });
      await visitor.frames(2);
    }
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await visitor.frames();
  };
  const scroll = (left) => page.evaluate((left) => (document.getElementById("stage").scrollLeft = left), left);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  await swipe(places.FIR);
  // It begins on a button, which must not be pressed.
  await swipe(places.REVERSE, -230);
  await until(() => page.evaluate(() => document.getElementById("stage").scrollLeft), (left) => left > 400);
  await swipe(places.MIX, 0, -60);
  await swipe(places.DEPTH);
  await page.evaluate(() => scrollTo(0, 0));
  const { engine, reverse, mix, depth } = await visitor.values();
  assert.deepEqual({ engine, reverse, mix, depth }, { engine: "fir", reverse: false, mix: 75, depth: 20 });

  await page.evaluate(() => scrollTo(0, 0));
  await scroll(100);
  await swipe(places.PRESET);
  assert.equal(await page.evaluate(() => document.activeElement.tagName), "CANVAS");
  // The list opens at its end, and each swipe takes it up by 16 rows.
  for (let swipes = 0; swipes < 5; swipes++) await swipe(places.FIRST_ROW, 0, 320);
  await swipe(places.FIRST_ROW);
  assert.equal((await visitor.download("Download preset")).name, "Default Chorus.fadline");
});

// Links, preset files, and the presets that the browser keeps.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import * as places from "./places.js";
import { ROOT, launch, until } from "./rig.js";

const site = await launch();
after(site.close);

const RELEASED = fs.readFileSync(path.join(ROOT, "tests/fixtures/preset-1.fadline"));
const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };
const stored = ({ page }) => page.evaluate(() => ({ ...localStorage }));

async function saveAs(visitor, name) {
  await visitor.click(places.SAVE);
  await visitor.page.keyboard.type(name);
  await visitor.frames();
  await visitor.page.keyboard.press("Enter");
  await visitor.frames();
}

test("the plugin's preset file opens, and comes back with the same settings", async (t) => {
  const visitor = await site.visit(t);
  const [chooser] = await Promise.all([visitor.page.waitForEvent("filechooser"), visitor.press("Open preset…")]);
  await chooser.setFiles({ name: "Écho 1%2F8.fadline", mimeType: "", buffer: RELEASED });
  assert.match(await visitor.message(), /Opened “Écho 1\/8”/);
  const { name, bytes } = await visitor.download("Download preset");
  const file = JSON.parse(bytes.toString());
  assert.deepEqual([name, file.format], ["Écho 1%2F8.fadline", 1]);
  assert.deepEqual({ ...file.values, ...JSON.parse(RELEASED.toString()).values }, file.values);

  const other = await site.visit(t);
  await other.drop(name, bytes);
  assert.deepEqual((await other.download("Download preset")).bytes, bytes);
});

test("a link opens the same sound and tempo, in silence, and its name is only text", async (t) => {
  const [visitor, name] = [await site.visit(t, CLIPBOARD), "<img src=x onerror=alert(1)>"];
  await visitor.drop(`${name}.fadline`, RELEASED);
  assert((await visitor.message()).includes(name));
  await visitor.drag(places.MIX, -37);
  await visitor.page.fill("#tempo", "87.5");
  await visitor.press("Copy link");
  const link = await until(() => visitor.page.evaluate(() => navigator.clipboard.readText()), (it) => it.startsWith(site.address));

  const other = await site.visit(t, { hash: new URL(link).hash, permissions: ["microphone"] });
  await other.frames(20);
  assert.deepEqual(await other.download("Download preset"), await visitor.download("Download preset"));
  assert.equal(await other.page.inputValue("#tempo"), "87.5");
  assert.deepEqual(await other.page.evaluate(() => ["tap" in globalThis, /** @type {any} */ (globalThis).microphones]), [false, []]);
  for (const { page } of [visitor, other]) assert.equal(await page.locator("img").count(), 0);
});

test("a saved preset is there on the next visit, and a deleted one is in the Trash", async (t) => {
  const visitor = await site.visit(t);
  await visitor.drop("Old.fadline", RELEASED);
  const { bytes } = await visitor.download("Download preset");
  await saveAs(visitor, "My slap");
  assert.deepEqual(await stored(visitor), { "Fadline/Presets/My slap.fadline": bytes.toString() });

  await visitor.page.reload();
  await visitor.loaded();
  await visitor.click(places.PRESET);
  await visitor.page.keyboard.type("my sl");
  await visitor.frames();
  await visitor.click(places.FIRST_ROW);
  assert.deepEqual(await visitor.download("Download preset"), { name: "My slap.fadline", bytes });
  await visitor.click(places.DELETE);
  await visitor.page.keyboard.press("Enter");
  const left = await until(() => stored(visitor), (items) => !("Fadline/Presets/My slap.fadline" in items));
  assert.match(Object.keys(left).join(), /^Fadline\/Presets\/\.trash\/My slap\.fadline\.\d{13}\.deleted$/);
  assert.deepEqual(Object.values(left), [bytes.toString()]);
});

test("with the storage full, a save is refused and loses nothing", async (t) => {
  const visitor = await site.visit(t);
  await saveAs(visitor, "Mine");
  await visitor.page.evaluate(() => {
    for (let length = 1 << 23, count = 0; length; ) {
      try {
        localStorage.setItem(`other ${count++}`, "x".repeat(length));
      } catch {
        length >>= 1;
      }
    }
  });
  const before = await stored(visitor);
  await visitor.drag(places.MIX, -48);
  await visitor.click(places.SAVE);
  assert(!(await visitor.hasWarningColour(places.DIALOG)));
  await visitor.page.keyboard.press("Enter");
  await visitor.frames();
  assert(await visitor.hasWarningColour(places.DIALOG));
  assert.deepEqual(await stored(visitor), before);
  await visitor.page.keyboard.press("Escape");
  assert.equal((await visitor.values()).mix, 70);
});

test("the editor's own Copy and Paste use the clipboard", async (t) => {
  const visitor = await site.visit(t, CLIPBOARD);
  await visitor.click(places.PRESET, places.COPY);
  assert.equal(JSON.parse(await until(() => visitor.page.evaluate(() => navigator.clipboard.readText()))).values.delay, 500);
  await visitor.page.evaluate((text) => navigator.clipboard.writeText(text), RELEASED.toString());
  await visitor.click(places.PASTE);
  await until(async () => (await visitor.values()).delay === 340.5);
});

// Joins the editor, the sound and the page's own controls.

import { attempt, button, element, onClick } from "./dom.js";
import loadEditor, { Editor } from "./editor.js";
import { Inputs } from "./inputs.js";
import { listenForNotes } from "./notes.js";
import { downloadThroughEffect } from "./recording.js";
import { listenForSharing, openPreset } from "./sharing.js";
import { Sound } from "./sound.js";
import { followEditor, showEditor } from "./stage.js";

const FIRST_PRESET = "Leaping Fifths";
const ADVICE = "Press Play, then switch between FAD and FIR: FAD’s echoes leap in pitch like tape, and FIR’s only chirp.";
const LINK_ADVICE = "Press Play to hear the sound in this link, then switch between FAD and FIR.";
const NO_WEBGL = "The editor cannot be shown, as this browser has no WebGL or has it turned off. The sound still plays.";

async function loadSound() {
  const response = await fetch(new URL("sound.wasm", import.meta.url));
  if (!response.ok) throw new Error(`sound.wasm: ${response.status}`);
  return response.arrayBuffer();
}

/** @param {(file: File) => unknown} open */
function listenForDrops(open) {
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    /** @param {DragEvent} event */
    const listener = (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle("is-target", type === "dragover");
      const files = type === "drop" ? [...event.dataTransfer.files] : [];
      attempt(async () => {
        for (const file of files) await open(file);
      });
    };
    addEventListener(type, listener, { capture: true });
  }
}

/** @param {(text: string) => void} advise Sets the sentence at the top of the page. */
export async function start(advise) {
  const [wasm] = await Promise.all([loadSound(), loadEditor()]);
  const editor = new Editor(FIRST_PRESET);
  const sound = new Sound(wasm, (report) => editor.take_report(report));
  const inputs = new Inputs(sound);
  const isShown = await showEditor(editor, () => attempt(() => inputs.togglePlaying()));
  advise(isShown ? ADVICE : NO_WEBGL);

  const tempo = element("tempo", HTMLInputElement);
  const showTempo = () => (tempo.valueAsNumber = editor.tempo_bpm());
  tempo.addEventListener("change", () => attempt(() => editor.set_tempo(tempo.valueAsNumber)).then(showTempo));
  showTempo();
  listenForSharing(editor, () => {
    showTempo();
    if (isShown) advise(LINK_ADVICE);
  });
  listenForNotes(editor, sound);
  listenForDrops((file) => (/\.(fadline|json|txt)$/i.test(file.name) ? openPreset(editor, file) : inputs.open(file)));
  onClick("download-wav", () => downloadThroughEffect(inputs.take, { wasm, controls: editor.preset_controls(), note: sound.note }));

  const frame = () => {
    requestAnimationFrame(frame);
    const controls = editor.poll();
    if (controls) sound.control(controls);
    sound.askForReport();
    followEditor(editor);
  };
  frame();
  button("play").disabled = element("tools", HTMLFieldSetElement).disabled = false;
}

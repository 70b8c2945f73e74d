// Notes from the computer's keys, and from MIDI.

import { button, onClick, say } from "./dom.js";

/** @import { Editor } from "./editor.js" */
/** @import { Sound } from "./sound.js" */

/** A semitone each from C, by their places on the keyboard, whatever is printed on them. */
const KEYS = [..."AWSEDFTGYHUJKOL"].map((letter) => `Key${letter}`);
/** @type {Record<string, number>} */
const OCTAVE_STEPS = { KeyZ: -1, KeyX: 1 };
const [NOTE_OFF, NOTE_ON, VELOCITY] = [0x80, 0x90, 100];

/**
 * Whether a key is text for a field, or part of a shortcut.
 * @param {KeyboardEvent} event
 * @param {Editor} editor
 */
export function isTyping(event, editor) {
  const isOnPage = event.target instanceof Element && event.target.closest("header, #tools, #notices, dialog");
  const isText = event.target instanceof HTMLInputElement || (!isOnPage && editor.takes_text());
  return isText || event.ctrlKey || event.metaKey || event.altKey;
}

/**
 * @param {Editor} editor
 * @param {Sound} sound
 */
export function listenForNotes(editor, sound) {
  /** @param {number[]} message */
  const send = (message) => {
    sound.midi(message);
    if (message[0] >> 4 !== NOTE_ON >> 4) return;
    if (!editor.heeds_notes()) say("Notes set the delay while Tuning is on Notes. Try the preset Keyboard String.");
    else if (!sound.isPlaying) say("Press Play to hear the notes.");
  };

  let octave = 3;
  /** The note that each key began, which a change of octave must not alter.
   * @type {Map<string, number>} */
  const held = new Map();
  /** @param {string} code */
  const release = (code) => {
    const note = held.get(code);
    if (held.delete(code) && note !== undefined) send([NOTE_OFF, note, 0]);
  };
  /** @param {KeyboardEvent} event */
  const press = (event) => {
    if (event.repeat || isTyping(event, editor)) return;
    if (KEYS.includes(event.code)) {
      const note = 12 * (octave + 1) + KEYS.indexOf(event.code);
      held.set(event.code, note);
      send([NOTE_ON, note, VELOCITY]);
    } else if (event.code in OCTAVE_STEPS) {
      octave = Math.min(7, Math.max(0, octave + OCTAVE_STEPS[event.code]));
      say(`The key A now plays C${octave}.`);
    }
  };
  addEventListener("keydown", press, { capture: true });
  addEventListener("keyup", (event) => release(event.code), { capture: true });
  addEventListener("blur", () => [...held.keys()].forEach(release));

  button("midi").hidden = !("requestMIDIAccess" in navigator);
  onClick("midi", async () => {
    const access = await navigator.requestMIDIAccess().catch(() => {
      throw new Error("Cannot use MIDI: the browser does not allow it, or finds no MIDI on this system.");
    });
    const listen = () => {
      const ports = [...access.inputs.values()];
      for (const port of ports) port.onmidimessage = ({ data }) => data?.length === 3 && send([...data]);
      say(ports.length ? `Listening to ${ports.map((port) => port.name).join(", ")}.` : "Plug a MIDI keyboard in.");
    };
    access.onstatechange = listen;
    listen();
    button("midi").setAttribute("aria-pressed", "true");
  });
}

// The editor's canvas, and what it shares with the page: fingers, Tab and the space bar.

import { element } from "./dom.js";
import { isTyping } from "./notes.js";

/** @import { Editor } from "./editor.js" */

const stage = element("stage", HTMLElement);
const canvas = element("editor", HTMLCanvasElement);

/**
 * Returns whether it could be shown.
 * @param {Editor} editor
 * @param {() => void} onSpace
 */
export async function showEditor(editor, onSpace) {
  try {
    await editor.show_in(canvas);
  } catch {
    stage.hidden = true;
    return false;
  }
  // eframe puts a hidden field after the canvas, which would hand the keyboard back to it.
  stage.querySelector("input")?.setAttribute("tabindex", "-1");
  // On a narrow screen it starts on the ring, under FAD and FIR.
  stage.scrollLeft = (stage.scrollWidth - stage.clientWidth) / 2;

  // The editor has seen the pointer come down by now. A finger on anything but a control scrolls.
  const keepFinger = (/** @type {TouchEvent} */ event) => editor.is_dragging() && event.preventDefault();
  canvas.addEventListener("touchstart", keepFinger, { passive: false });
  canvas.addEventListener("pointercancel", () => editor.cancel_touch());

  /** @param {KeyboardEvent} event */
  const shareKey = (event) => {
    const isHere = event.target === canvas;
    if (event.key === "Tab" && isHere && !editor.takes_tab()) {
      // Otherwise eframe would never let the keyboard out.
      event.stopPropagation();
    } else if (event.key === " " && (isHere || event.target === document.body) && !isTyping(event, editor)) {
      event.preventDefault();
      if (!event.repeat) onSpace();
    }
  };
  addEventListener("keydown", shareKey, { capture: true });
  let isTabbing = false;
  addEventListener("keydown", (event) => (isTabbing = event.key === "Tab" && event.target !== canvas), { capture: true });
  addEventListener("pointerdown", () => (isTabbing = false), { capture: true });
  canvas.addEventListener("focus", () => isTabbing && editor.invite(), { capture: true });
  return true;
}

/**
 * Call it once a frame.
 * @param {Editor} editor
 */
export function followEditor(editor) {
  canvas.classList.toggle("has-list", editor.takes_text());
}

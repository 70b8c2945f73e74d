// Finds out whether the browser can run Fadline, and says so if not. The rest is loaded only then, so
// that an old browser gets this far.

/** A module whose one function takes a 128-bit vector. */
const SIMD_PROBE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 1, 0x7b, 0);

/** @param {string} text */
function advise(text) {
  /** @type {HTMLElement} */ (document.getElementById("advice")).textContent = text;
}

function lack() {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(SIMD_PROBE)) {
    return "This browser has no WebAssembly SIMD, which Fadline needs. A current Chrome, Edge, Firefox or Safari has it.";
  }
  if (!isSecureContext) return "A browser plays this page only from an address that starts with https, or from 127.0.0.1.";
  if (typeof AudioWorkletNode !== "function") return "This browser has no AudioWorklet, which Fadline needs.";
  return undefined;
}

/** @param {string} text */
function giveUp(text) {
  advise(text);
  for (const id of ["stage", "tools"]) /** @type {HTMLElement} */ (document.getElementById(id)).hidden = true;
}

const missing = lack();
if (missing) {
  giveUp(missing);
} else {
  import("./app.js")
    .then(({ start }) => start(advise))
    .catch((error) => giveUp(`Fadline did not load. Try loading the page again. (${error.message})`));
}

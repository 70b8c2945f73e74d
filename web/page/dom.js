// The page's elements, and how it tells the visitor things. Text is only ever set as text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page has no ${id}.`);
  return found;
}

/** @param {string} id */
export const button = (id) => element(id, HTMLButtonElement);

const NEWS_MS = 6000;
const message = element("message", HTMLElement);
let timer = 0;

/**
 * Good news goes by itself. A warning stays until the next click.
 * @param {string} text
 * @param {boolean} isWarning
 */
export function say(text, isWarning = false) {
  clearTimeout(timer);
  message.textContent = text;
  message.classList.toggle("is-warning", isWarning);
  if (text && !isWarning) timer = setTimeout(() => say(""), NEWS_MS);
}

addEventListener("pointerdown", () => say(""), { capture: true });

/**
 * Does something that the visitor has asked for, and says why if it fails.
 * @param {() => unknown} work
 */
export async function attempt(work) {
  try {
    await work();
  } catch (error) {
    say(causeOf(error), true);
  }
}

/** @param {unknown} error */
export const causeOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @param {string} id
 * @param {() => unknown} work
 */
export function onClick(id, work) {
  button(id).addEventListener("click", () => attempt(work));
}

/**
 * Hands on each file that is chosen in a file input, even the same one twice.
 * @param {HTMLInputElement} input
 * @param {(file: File) => unknown} work
 */
export function onChoice(input, work) {
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    input.value = "";
    if (file) attempt(() => work(file));
  });
}

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function download(blob, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  // The browser may ask where to save it first.
  setTimeout(() => URL.revokeObjectURL(link.href), 300_000);
}

// Runs one job at a time in a worker, with a progress bar and a way to cancel it.

import { button, element } from "./dom.js";

/** @import { Job, Outcome } from "./worker.js" */

const panel = element("job", HTMLElement);
const bar = element("progress", HTMLProgressElement);

/**
 * Gives nothing if it is cancelled.
 * @param {string} name
 * @param {Job} job
 * @returns {Promise<Outcome | undefined>}
 */
export async function runJob(name, job) {
  if (!panel.hidden) return { cause: "the page is busy with another file" };
  // A new one each time, since only its end gives its memory back.
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  element("job-name", HTMLElement).textContent = name;
  bar.removeAttribute("value");
  panel.hidden = false;
  try {
    return await new Promise((resolve) => {
      worker.onmessage = ({ data }) => ("progress" in data ? (bar.value = data.progress) : resolve(data));
      worker.onerror = () => resolve({ cause: "a part of the page did not load" });
      button("cancel").onclick = () => resolve(undefined);
      worker.postMessage(job);
    });
  } finally {
    worker.terminate();
    panel.hidden = true;
  }
}

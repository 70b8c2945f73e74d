// The effect on the browser's audio thread. It reports only when it is asked, so nothing piles up
// while the page is hidden, and playing a block makes no garbage.

import { Effect } from "./effect.js";

/** @typedef {{ controls?: Uint8Array, midi?: number[], wantsReport?: boolean }} Order */

class Fadline extends AudioWorkletProcessor {
  /** @param {{ processorOptions: import("./effect.js").Setup }} options */
  constructor({ processorOptions }) {
    super();
    this.effect = new Effect(processorOptions, sampleRate);
    this.port.onmessage = (/** @type {MessageEvent<Order>} */ { data }) => {
      if (data.controls) this.effect.control(data.controls);
      if (data.midi) this.effect.midi(data.midi);
      if (data.wantsReport) {
        const report = this.effect.report();
        this.port.postMessage(report, [report.buffer]);
      }
    };
  }

  /**
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   */
  process(inputs, outputs) {
    const input = inputs[0];
    const output = outputs[0];
    const { left, right, exports } = this.effect;
    const frames = output[0].length;
    // With nothing connected there are no channels.
    if (input.length) {
      left.set(input[0]);
      right.set(input[input.length - 1]);
    } else {
      left.fill(0, 0, frames);
      right.fill(0, 0, frames);
    }
    exports.play(frames);
    for (let frame = 0; frame < frames; frame++) {
      output[0][frame] = left[frame];
      output[1][frame] = right[frame];
    }
    return true;
  }
}

registerProcessor("fadline", Fadline);

// sound.wasm, for the worklet and the worker. src/web/sound.rs describes its exports.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(sampleRate: number) => number} start
 * @property {() => number} block
 * @property {() => number} block_frames
 * @property {() => number} mailbox
 * @property {() => number} mailbox_bytes
 * @property {() => void} control
 * @property {(status: number, first: number, second: number) => void} midi
 * @property {(frames: number) => void} play
 * @property {() => number} report
 * @property {() => number} tail_frames
 */

/** All that it takes to play a sound: the module, the editor's controls, and the last note.
 * @typedef {{ wasm: ArrayBuffer, controls: Uint8Array, note?: number[] }} Setup */

export class Effect {
  /**
   * @param {Setup} setup
   * @param {number} sampleRate
   */
  constructor({ wasm, controls, note }, sampleRate) {
    const instance = new WebAssembly.Instance(new WebAssembly.Module(wasm));
    const exports = /** @type {Exports} */ (/** @type {unknown} */ (instance.exports));
    if (!exports.start(sampleRate)) throw new Error(`Fadline cannot play at ${sampleRate} Hz`);
    this.exports = exports;
    // The memory does not grow from here on, so these views stay good.
    const [{ buffer }, frames] = [exports.memory, exports.block_frames()];
    this.left = new Float32Array(buffer, exports.block(), frames);
    this.right = new Float32Array(buffer, exports.block() + 4 * frames, frames);
    this.mailbox = new Uint8Array(buffer, exports.mailbox(), exports.mailbox_bytes());
    this.control(controls);
    // A note lasts after its key has come up. If that stayed down, it would win back every later note.
    if (note) [note, [note[0], note[1], 0]].forEach((message) => this.midi(message));
  }

  /** @param {Uint8Array} controls */
  control(controls) {
    this.mailbox.set(controls);
    this.exports.control();
  }

  /** @param {number[]} message */
  midi([status, first, second]) {
    this.exports.midi(status, first, second);
  }

  /** What the editor has to show since the last call. */
  report() {
    return this.mailbox.slice(0, this.exports.report());
  }
}

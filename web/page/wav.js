// A stereo WAV file of 32-bit floats. It is how a recording is held, and what is downloaded. A
// browser may keep a Blob on disk, so a long one need not fit in memory.

export const HEADER_BYTES = 58;
export const FRAME_BYTES = 8;
/** How much is gathered before it goes into a Blob. */
const BATCH_FRAMES = 1 << 18;

/** @typedef {{ blob: Blob, sampleRate: number, frames: number }} Wav */

export class WavWriter {
  frames = 0;
  /** @type {Blob[]} */
  #blobs = [];
  /** @type {Float32Array<ArrayBuffer>[]} */
  #batch = [];

  /** @param {number} sampleRate */
  constructor(sampleRate) {
    this.sampleRate = sampleRate;
  }

  /** @param {Float32Array<ArrayBuffer>} samples Left and right in turn. */
  add(samples) {
    const batches = Math.floor(this.frames / BATCH_FRAMES);
    this.frames += samples.length / 2;
    this.#batch.push(samples);
    if (Math.floor(this.frames / BATCH_FRAMES) > batches) this.#blobs.push(new Blob(this.#batch.splice(0)));
  }

  /**
   * @param {Float32Array} left
   * @param {Float32Array} right
   */
  addChannels(left, right) {
    const samples = new Float32Array(2 * left.length);
    for (let frame = 0; frame < left.length; frame++) {
      samples[2 * frame] = left[frame];
      samples[2 * frame + 1] = right[frame];
    }
    this.add(samples);
  }

  /** @returns {Wav} */
  finish() {
    const { sampleRate, frames } = this;
    const [short, long] = [Uint16Array.of.bind(Uint16Array), Uint32Array.of.bind(Uint32Array)];
    const [FLOATS, CHANNELS, bytes] = [3, 2, frames * FRAME_BYTES];
    const header = [
      ["RIFF", long(HEADER_BYTES - 8 + bytes), "WAVE"],
      ["fmt ", long(18), short(FLOATS, CHANNELS), long(sampleRate, sampleRate * FRAME_BYTES), short(FRAME_BYTES, 32, 0)],
      ["fact", long(4, frames)],
      ["data", long(bytes)],
    ];
    return { blob: new Blob([...header.flat(), ...this.#blobs, ...this.#batch], { type: "audio/wav" }), sampleRate, frames };
  }
}

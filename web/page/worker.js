// The long jobs, away from the page and from the sound: decoding a file, and rendering one.

import loadDecoder, { Decoder, Refusal } from "./decoder.js";
import { Effect } from "./effect.js";
import { MOST_SECONDS, TOO_LONG } from "./limits.js";
import { FRAME_BYTES, HEADER_BYTES, WavWriter } from "./wav.js";

/** @import { Setup } from "./effect.js" */
/** @import { Wav } from "./wav.js" */
/** @typedef {{ file: Blob } | { input: Wav, setup: Setup }} Job */
/** @typedef {{ wav: Wav } | { cause: string, mayBeSound?: boolean }} Outcome */

/** At full feedback the tail never ends. One that is longer than this fades out in its last second. */
const MOST_TAIL_SECONDS = 60;
const READ_FRAMES = 1 << 17;

/**
 * @param {Blob} file
 * @returns {Promise<Outcome>}
 */
async function decode(file) {
  const [bytes] = await Promise.all([file.arrayBuffer(), loadDecoder()]);
  try {
    const decoder = new Decoder(new Uint8Array(bytes));
    const writer = new WavWriter(decoder.sample_rate_hz());
    for (let samples; (samples = decoder.next_frames()); ) {
      writer.add(/** @type {Float32Array<ArrayBuffer>} */ (samples));
      if (writer.frames > MOST_SECONDS * writer.sampleRate) return { cause: TOO_LONG };
    }
    return { wav: writer.finish() };
  } catch (error) {
    if (error instanceof Refusal) return { cause: error.cause, mayBeSound: error.may_be_sound };
    return { cause: "its decoder failed", mayBeSound: true };
  }
}

/**
 * @param {Wav} input
 * @param {Setup} setup
 * @returns {Promise<Outcome>}
 */
async function render({ blob, sampleRate, frames }, setup) {
  const { left, right, exports } = new Effect(setup, sampleRate);
  const writer = new WavWriter(sampleRate);
  const tailFrames = () => Math.min(exports.tail_frames(), MOST_TAIL_SECONDS * sampleRate);
  /**
   * @param {Float32Array} samples Left and right in turn.
   * @param {number} fadedAt The frame at which a fade ends.
   */
  const play = (samples, fadedAt) => {
    for (let start = 0; start < samples.length / 2; start += left.length) {
      const count = Math.min(left.length, samples.length / 2 - start);
      for (let frame = 0; frame < count; frame++) {
        left[frame] = samples[2 * (start + frame)];
        right[frame] = samples[2 * (start + frame) + 1];
      }
      exports.play(count);
      for (let frame = Math.max(0, fadedAt - sampleRate - writer.frames); frame < count; frame++) {
        const gain = (fadedAt - writer.frames - frame) / sampleRate;
        left[frame] *= gain;
        right[frame] *= gain;
      }
      writer.addChannels(left.subarray(0, count), right.subarray(0, count));
    }
    postMessage({ progress: writer.frames / (frames + tailFrames()) });
  };
  while (writer.frames < frames) {
    const start = HEADER_BYTES + FRAME_BYTES * writer.frames;
    play(new Float32Array(await blob.slice(start, start + FRAME_BYTES * READ_FRAMES).arrayBuffer()), Infinity);
  }
  const end = frames + tailFrames();
  const fadedAt = exports.tail_frames() > tailFrames() ? end : Infinity;
  while (writer.frames < end) play(new Float32Array(2 * Math.min(READ_FRAMES, end - writer.frames)), fadedAt);
  return { wav: writer.finish() };
}

onmessage = async (/** @type {MessageEvent<Job>} */ { data }) => {
  const outcome = "file" in data ? decode(data.file) : render(data.input, data.setup);
  postMessage(await outcome.catch((error) => ({ cause: String(error.message).replace(/\.$/, "") })));
};

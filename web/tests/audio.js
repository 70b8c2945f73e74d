// Signals, and WAV files of them.

import assert from "node:assert/strict";

/** Left and right in turn. `sample` is given the time in seconds, and the channel. */
export function signal(seconds, sampleRate, sample) {
  return Float32Array.from({ length: 2 * Math.round(seconds * sampleRate) }, (_, at) => sample((at >> 1) / sampleRate, at & 1));
}

export const tone = (hz, amplitude) => (seconds) => amplitude * Math.sin(2 * Math.PI * hz * seconds);

export function noise(amplitude) {
  let state = 1;
  return () => amplitude * ((state = (Math.imul(state, 1664525) + 1013904223) | 0) / 2 ** 31);
}

/** Of floats, or of 8 bits. `length` is the data's, if zeros are to follow it. */
export function wav(samples, sampleRate, channels = 2, length = samples.byteLength) {
  const [header, width] = [Buffer.alloc(44), samples.BYTES_PER_ELEMENT];
  header.write("RIFF....WAVEfmt ");
  header.write("data", 36);
  [[4, 36 + length], [16, 16], [24, sampleRate], [28, sampleRate * channels * width], [40, length]].forEach(([at, it]) => header.writeUInt32LE(it, at));
  [[20, width === 4 ? 3 : 1], [22, channels], [32, channels * width], [34, 8 * width]].forEach(([at, it]) => header.writeUInt16LE(it, at));
  return Buffer.concat([header, Buffer.from(samples.buffer)]);
}

/** A stereo file of floats, whose lengths must all be true. */
export function readWav(bytes) {
  assert.equal(bytes.readUInt32LE(4), bytes.length - 8);
  const chunks = {};
  for (let at = 12; at < bytes.length; at += 8 + bytes.readUInt32LE(at + 4)) {
    chunks[bytes.toString("latin1", at, at + 4)] = bytes.subarray(at + 8, at + 8 + bytes.readUInt32LE(at + 4));
  }
  assert.deepEqual([2, 12, 14].map((at) => chunks["fmt "].readUInt16LE(at)), [2, 8, 32]);
  return { sampleRate: chunks["fmt "].readUInt32LE(4), samples: new Float32Array(new Uint8Array(chunks.data).buffer) };
}

/** The greatest difference, in dBFS. */
export function differenceDb(found, expected) {
  assert.equal(found.length, expected.length);
  return 20 * Math.log10(found.reduce((most, sample, at) => Math.max(most, Math.abs(sample - expected[at])), 0));
}

/** The first period in seconds, within these bounds, after which the samples are much like themselves. */
export function period({ samples, sampleRate }, shortest, longest) {
  const first = Math.round(shortest * sampleRate);
  const likeness = (lag) => samples.reduce((sum, sample, at) => (at < lag ? sum : sum + sample * samples[at - lag]), 0);
  const scores = Array.from({ length: longest * sampleRate - first }, (_, at) => likeness(first + at));
  // A period that falls between two samples scores less than its double.
  const enough = 0.5 * Math.max(...scores);
  return (first + scores.findIndex((score) => score > enough)) / sampleRate;
}

// The audio graph: an input, the worklet, and a fade at each end so that nothing clicks.

import { say } from "./dom.js";

/** @import { Setup } from "./effect.js" */
/** @typedef {AudioBuffer | MediaStream | undefined} Input */

const FADE_SECONDS = 0.02;
/** With no sound card, Firefox waits for ever and tells nothing. */
const START_MS = 5000;
const NO_OUTPUT = "The browser has not started the sound. Check that speakers or headphones are connected.";

/**
 * @param {BaseAudioContext} context
 * @param {() => Setup} setup
 */
export async function effectNode(context, setup) {
  await context.audioWorklet.addModule(new URL("worklet.js", import.meta.url));
  return new AudioWorkletNode(context, "fadline", {
    channelCount: 2,
    channelCountMode: "explicit",
    outputChannelCount: [2],
    processorOptions: setup(),
  });
}

/**
 * Returns when it is over.
 * @param {GainNode} node
 * @param {number} gain
 */
function fade(node, gain) {
  node.gain.setTargetAtTime(gain, node.context.currentTime, FADE_SECONDS / 4);
  return new Promise((resolve) => setTimeout(resolve, 4000 * FADE_SECONDS));
}

export class Sound {
  isPlaying = false;
  /** The last key that went down, which a worklet or a file that starts later must know.
   * @type {number[] | undefined} */
  note;
  /** @type {AudioContext | undefined} */
  #context;
  /** @type {Promise<{ node: AudioWorkletNode, output: GainNode }> | undefined} */
  #graph;
  /** @type {MessagePort | undefined} */
  #port;
  /** @type {Uint8Array} */
  #controls = new Uint8Array();
  #awaitsReport = false;
  #disconnect = () => {};

  /**
   * @param {ArrayBuffer} wasm
   * @param {(report: Uint8Array) => void} onReport
   */
  constructor(wasm, onReport) {
    this.wasm = wasm;
    this.onReport = onReport;
  }

  /** It is made at the first need, and holds the sound card only while it plays. */
  get context() {
    if (!this.#context) {
      this.#context = new AudioContext();
      if (!this.isPlaying) this.#context.suspend();
    }
    return this.#context;
  }

  async #build() {
    const node = await effectNode(this.context, () => ({ wasm: this.wasm, controls: this.#controls, note: this.note }));
    const output = new GainNode(this.context, { gain: 0 });
    node.connect(output).connect(this.context.destination);
    node.onprocessorerror = () => say("The sound has stopped after an error. Load the page again.", true);
    node.port.onmessage = ({ data }) => {
      this.#awaitsReport = false;
      this.onReport(data);
    };
    this.#port = node.port;
    return { node, output };
  }

  /**
   * Starts the sound, or changes its input. A recording plays in a loop.
   * @param {Input | Promise<Input>} wanted
   */
  async play(wanted) {
    this.isPlaying = true;
    // A browser allows this only in the click itself, so nothing is waited for before it.
    this.context.resume();
    const [{ node, output }, input] = await Promise.all([(this.#graph ??= this.#build()), wanted]);
    if (!this.isPlaying) return;
    setTimeout(() => this.isPlaying && this.context.currentTime === 0 && say(NO_OUTPUT, true), START_MS);
    this.#disconnect();
    fade(output, 1);
    if (!input) return;
    const source =
      input instanceof AudioBuffer
        ? new AudioBufferSourceNode(this.context, { buffer: input, loop: true })
        : new MediaStreamAudioSourceNode(this.context, { mediaStream: input });
    const gain = new GainNode(this.context, { gain: 0 });
    source.connect(gain).connect(node);
    fade(gain, 1);
    if (source instanceof AudioBufferSourceNode) source.start(this.context.currentTime + FADE_SECONDS);
    this.#disconnect = async () => {
      this.#disconnect = () => {};
      await fade(gain, 0);
      if (source instanceof AudioBufferSourceNode) source.stop();
      gain.disconnect();
    };
  }

  /** What is on the tape stays there. */
  async stop() {
    this.isPlaying = false;
    this.#disconnect();
    const graph = await this.#graph?.catch(() => undefined);
    if (graph && !this.isPlaying) await fade(graph.output, 0);
    if (!this.isPlaying) await this.#context?.suspend();
  }

  /** @param {Uint8Array} controls */
  control(controls) {
    this.#controls = controls;
    this.#port?.postMessage({ controls });
  }

  /** @param {number[]} midi */
  midi(midi) {
    if (midi[0] >> 4 === 0x9 && midi[2] > 0) this.note = midi;
    this.#port?.postMessage({ midi });
  }

  /** Call it once a frame. */
  askForReport() {
    if (!this.#port || this.#awaitsReport || this.#context?.state !== "running") return;
    this.#awaitsReport = true;
    this.#port.postMessage({ wantsReport: true });
  }
}

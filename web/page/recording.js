// A visitor's recording: reading it, and downloading it through the effect.

import { causeOf, download, say } from "./dom.js";
import { runJob } from "./jobs.js";
import { MOST_BYTES, MOST_SECONDS, TOO_LONG } from "./limits.js";
import { WavWriter } from "./wav.js";

/** @import { Setup } from "./effect.js" */
/** @import { Wav } from "./wav.js" */
/** `wav` is at the file's own sample rate, and `buffer` at the sound card's.
 * @typedef {{ name: string, wav: Wav, buffer: AudioBuffer }} Recording */

/** A browser does not tell a file's own rate. This is Opus's, which is what mostly comes its way. */
const BROWSERS_RATE = 48_000;

/**
 * Gives nothing if it is cancelled.
 * @param {File} file
 * @param {BaseAudioContext} context
 * @returns {Promise<Recording | undefined>}
 */
export async function readRecording(file, context) {
  try {
    if (file.size > MOST_BYTES) throw new Error(`it is larger than ${MOST_BYTES / 1e6} MB`);
    const outcome = await runJob(`Reading ${file.name}`, { file });
    if (!outcome) return undefined;
    if ("cause" in outcome && !outcome.mayBeSound) throw new Error(outcome.cause);
    const wav = "wav" in outcome ? outcome.wav : await decodeInBrowser(file, outcome.cause);
    // Decoding resamples well, where playing a buffer at another rate would not.
    const buffer = await context.decodeAudioData(await wav.blob.arrayBuffer()).catch(() => {
      throw new Error(`this browser cannot play ${Math.ceil(wav.frames / wav.sampleRate)} s at ${wav.sampleRate} Hz`);
    });
    return { name: file.name, wav, buffer };
  } catch (error) {
    throw new Error(`Cannot play ${file.name}: ${causeOf(error)}.`, { cause: error });
  }
}

/**
 * @param {Blob} file
 * @param {string} cause Why our own decoders passed it up.
 */
async function decodeInBrowser(file, cause) {
  // A small file may hold hours, so its length is looked at first.
  if ((await statedSeconds(file)) > MOST_SECONDS + 1) throw new Error(TOO_LONG);
  const context = new OfflineAudioContext(2, 1, BROWSERS_RATE);
  const audio = await context.decodeAudioData(await file.arrayBuffer()).catch(() => {
    throw new Error(`${cause}. The browser finds no audio in it either`);
  });
  const channels = audio.numberOfChannels;
  if (channels > 2) throw new Error(`it has ${channels} channels, and Fadline takes mono or stereo`);
  if (audio.duration > MOST_SECONDS) throw new Error(TOO_LONG);
  const writer = new WavWriter(BROWSERS_RATE);
  writer.addChannels(audio.getChannelData(0), audio.getChannelData(channels - 1));
  return writer.finish();
}

/**
 * 0 if the file does not say.
 * @param {Blob} file
 */
async function statedSeconds(file) {
  const audio = Object.assign(new Audio(), { preload: "metadata", src: URL.createObjectURL(file) });
  await new Promise((resolve) => {
    audio.onloadedmetadata = audio.onerror = resolve;
    // A phone may load nothing unless it is played.
    setTimeout(resolve, 3000);
  });
  URL.revokeObjectURL(audio.src);
  return Number.isFinite(audio.duration) ? audio.duration : 0;
}

/**
 * @param {Recording} recording
 * @param {Setup} setup
 */
export async function downloadThroughEffect({ name, wav }, setup) {
  const fileName = `${name.replace(/\.\w{1,4}$/, "")}-fadline.wav`;
  const outcome = await runJob(`Making ${fileName}`, { input: wav, setup });
  if (!outcome) return;
  if ("cause" in outcome) throw new Error(`Cannot make ${fileName}: ${outcome.cause}.`);
  download(outcome.wav.blob, fileName);
  say(`Downloaded ${fileName}.`);
}

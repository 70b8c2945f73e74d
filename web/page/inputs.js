// Play and Stop, and the choice of what goes in.

import { attempt, button, element, onChoice, onClick, say } from "./dom.js";
import { phrase } from "./editor.js";
import { readRecording } from "./recording.js";
import { WavWriter } from "./wav.js";

/** @import { Recording } from "./recording.js" */
/** @import { Sound } from "./sound.js" */
/** @typedef {"phrase" | "recording" | "microphone" | "silence"} Choice */

/** @type {Choice[]} */
const CHOICES = ["phrase", "recording", "microphone", "silence"];
/** @type {Record<string, string>} */
const MICROPHONE_FAULTS = {
  NotAllowedError: "it was refused. You can allow it in the browser's settings for this page",
  NotFoundError: "there is none",
  NotReadableError: "another program may be using it",
};

export class Inputs {
  /** @type {Choice} */
  #choice = "phrase";
  /** @type {Recording | undefined} */
  #phrase;
  /** @type {Recording | undefined} */
  #recording;
  /** @type {MediaStream | undefined} */
  #microphone;

  /** @param {Sound} sound */
  constructor(sound) {
    this.sound = sound;
    const [chooser, warning] = [element("recording-file", HTMLInputElement), element("warning", HTMLDialogElement)];
    onClick("play", () => this.togglePlaying());
    onClick("phrase", () => this.#choose("phrase"));
    onClick("silence", () => this.#choose("silence"));
    onClick("recording", () => (this.#recording ? this.#choose("recording") : chooser.click()));
    onClick("open-recording", () => chooser.click());
    onChoice(chooser, (file) => this.open(file));
    onClick("microphone", () => this.#microphone || warning.showModal());
    onClick("warning-cancel", () => warning.close());
    onClick("warning-accept", () => {
      warning.close();
      return this.#openMicrophone();
    });
  }

  /** What a download is made of: the visitor's recording, unless there is none or the phrase is chosen. */
  get take() {
    if (this.#recording && this.#choice !== "phrase") return this.#recording;
    if (!this.#phrase) {
      const { sampleRate } = this.sound.context;
      const samples = phrase(sampleRate);
      const [buffer, writer] = [new AudioBuffer({ length: samples.length, sampleRate }), new WavWriter(sampleRate)];
      buffer.getChannelData(0).set(samples);
      writer.addChannels(samples, samples);
      this.#phrase = { name: "phrase", wav: writer.finish(), buffer };
    }
    return this.#phrase;
  }

  async togglePlaying() {
    if (!this.sound.isPlaying) return this.#play();
    this.sound.stop();
    // The microphone is never open unless it is heard.
    await this.#choose(this.#microphone ? "phrase" : this.#choice);
  }

  /** @param {File} file */
  async open(file) {
    const recording = await readRecording(file, this.sound.context);
    if (!recording) return;
    this.#recording = recording;
    element("recording-name", HTMLElement).textContent = `Your recording is ${file.name}.`;
    await this.#choose("recording");
    say(this.sound.isPlaying ? `Playing ${file.name}.` : `${file.name} is ready. Press Play.`);
  }

  async #openMicrophone() {
    const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
    const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error) => {
      throw new Error(`Cannot use the microphone: ${MICROPHONE_FAULTS[error.name] ?? error.message}.`);
    });
    this.#closeMicrophone();
    [this.#microphone, this.#choice] = [stream, "microphone"];
    stream.getTracks()[0].onended = () => {
      say("The microphone has gone.", true);
      attempt(() => this.#choose("silence"));
    };
    await this.#play();
  }

  #closeMicrophone() {
    this.#microphone?.getTracks().forEach((track) => track.stop());
    this.#microphone = undefined;
  }

  /** @param {Choice} choice Anything but the microphone. */
  async #choose(choice) {
    this.#closeMicrophone();
    this.#choice = choice;
    if (this.sound.isPlaying) await this.#play();
    else this.#show();
  }

  async #play() {
    const playing = this.sound.play(this.#choice === "silence" ? undefined : (this.#microphone ?? this.take.buffer));
    this.#show();
    await playing.catch((error) => {
      this.togglePlaying();
      throw new Error(`Cannot start the sound: ${error.message}`);
    });
  }

  #show() {
    button("play").textContent = this.sound.isPlaying ? "Stop" : "Play";
    button("play").classList.toggle("is-playing", this.sound.isPlaying);
    for (const each of CHOICES) button(each).setAttribute("aria-pressed", String(each === this.#choice));
  }
}

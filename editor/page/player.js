// Loops the samples that the server sends. Nothing here shapes the sound.

export const SAMPLE_RATE = 48_000;
const CROSSFADE_S = 0.012;

/**
 * @typedef {object} Sound
 * @property {AudioBuffer} buffer
 * @property {Float32Array} spectrum Hz and dB, in turns.
 */

/**
 * @param {ArrayBuffer} preview In the server's form: counts, spectrum, samples.
 * @returns {Sound}
 */
export function decode(preview) {
  const numbers = new Float32Array(preview);
  const [numberOfChannels, points] = numbers;
  const samples = numbers.subarray(2 + 2 * points);
  const length = samples.length / numberOfChannels;
  const buffer = new AudioBuffer({ length, numberOfChannels, sampleRate: SAMPLE_RATE });
  for (let channel = 0; channel < numberOfChannels; channel++) {
    buffer.copyToChannel(samples.subarray(channel * length, (channel + 1) * length), channel);
  }
  return { buffer, spectrum: numbers.slice(2, 2 + 2 * points) };
}

export class Player {
  /** @type {AudioContext | null} Made at the first press, before which browsers keep it mute. */
  #context = null;
  /** @type {AudioBuffer | null} */ #buffer = null;
  /** @type {{ source: AudioBufferSourceNode, fader: GainNode, origin: number } | null} */
  #voice = null;
  #pausedAt = 0;

  get playing() {
    return this.#voice !== null;
  }

  /** From 0 to 1. */
  get position() {
    if (!this.#voice || !this.#context || !this.#buffer) return this.#pausedAt;
    return ((this.#context.currentTime - this.#voice.origin) / this.#buffer.duration) % 1;
  }

  /**
   * Goes on with other samples.
   * @param {AudioBuffer} buffer
   */
  load(buffer) {
    this.#buffer = buffer;
    if (this.playing) this.play();
  }

  /** @param {number} position */
  seek(position) {
    const wasPlaying = this.playing;
    this.pause();
    this.#pausedAt = position;
    if (wasPlaying) this.play();
  }

  play() {
    const buffer = this.#buffer;
    if (!buffer) return;
    const context = (this.#context ??= new AudioContext({ sampleRate: SAMPLE_RATE }));
    context.resume();
    const source = new AudioBufferSourceNode(context, { buffer, loop: true });
    const fader = new GainNode(context, { gain: 0 });
    source.connect(fader).connect(context.destination);

    // Keeping the origin, to the sample, is what keeps the position.
    const now = context.currentTime;
    const pausedFrames = Math.floor(this.#pausedAt * buffer.length);
    const origin = this.#voice?.origin ?? now - pausedFrames / SAMPLE_RATE;
    const start = now + (2 * 128) / SAMPLE_RATE;
    this.#fadeOut(start);
    fader.gain.setValueAtTime(0, start).linearRampToValueAtTime(1, start + CROSSFADE_S);
    source.start(start, (start - origin) % buffer.duration);
    this.#voice = { source, fader, origin };
  }

  pause() {
    this.#pausedAt = this.position;
    this.#fadeOut(this.#context?.currentTime ?? 0);
  }

  /** @param {number} time */
  #fadeOut(time) {
    this.#voice?.fader.gain.setValueAtTime(1, time).linearRampToValueAtTime(0, time + CROSSFADE_S);
    this.#voice?.source.stop(time + CROSSFADE_S);
    this.#voice = null;
  }
}

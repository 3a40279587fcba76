// How a number maps to a knob's travel, and how it is written and typed.

/** @import { Range, Value } from "./types.js" */

/** @type {Record<string, Record<string, number>>} What each suffix is worth in a key's unit. */
const SUFFIXES = {
  ms: { s: 1000 },
  s: { ms: 0.001 },
  Hz: { k: 1000, khz: 1000 },
  "": { "%": 0.01 },
};
const HEARD_AS_RATIOS = ["ms", "s", "Hz", "/s"];

/** @param {number} number */
const tidy = (number) => Number(number.toPrecision(12));

export class Scale {
  /** @param {Range} range */
  constructor(range) {
    this.range = range;
    const { min, max, unit, whole } = range;
    const logarithmic = HEARD_AS_RATIOS.includes(unit);
    // A range that starts at zero is shifted, so that its lowest hundredth is near linear.
    const shift = min > 0 ? 0 : max / 100;
    /** @type {(value: number) => number} */
    this.warp = logarithmic ? (value) => Math.log(value + shift) : (value) => value;
    /** @type {(warped: number) => number} */
    this.unwarp = logarithmic ? (warped) => Math.exp(warped) - shift : (warped) => warped;
    this.logarithmic = logarithmic;
    this.step = whole ? 1 : !logarithmic && max - min > 10 ? 0.5 : 0.01;
    /** The travel of one key press. */
    this.notch = logarithmic ? 0.01 : this.step / (max - min);
  }

  /**
   * @param {number} value
   * @returns {number} From 0 to 1.
   */
  travel(value) {
    const { min, max } = this.range;
    const warped = this.warp(Math.min(max, Math.max(min, value)));
    return (warped - this.warp(min)) / (this.warp(max) - this.warp(min));
  }

  /** @param {number} travel */
  value(travel) {
    const { min, max } = this.range;
    const exact = this.unwarp(this.warp(min) + travel * (this.warp(max) - this.warp(min)));
    const stepped = Math.round(exact / this.step) * this.step;
    const round = this.logarithmic ? Number(stepped.toPrecision(3)) : tidy(stepped);
    return Math.min(max, Math.max(min, round));
  }

  /** @param {Value | null} value */
  format(value) {
    const { unit } = this.range;
    if (typeof value !== "number")
      return Array.isArray(value) ? value.join(", ") : `${value ?? ""}`;
    if (value >= 1000 && unit === "Hz") return `${tidy(value / 1000)} kHz`;
    if (value >= 1000 && unit === "ms") return `${tidy(value / 1000)} s`;
    return `${value} ${unit.replace("dBFS", "dB")}`.trim();
  }

  /**
   * Reads "300", "0.3 s", "0,3 s", "1.2k" or a list. Anything else stays a word, for the server
   * to take or to explain.
   * @param {string} text
   * @returns {Value | null}
   */
  parse(text) {
    const typed = text
      .trim()
      .replaceAll("−", "-")
      .replace(/^\[(.*)\]$/, "$1");
    if (!typed) return null;
    const single = this.#number(typed);
    if (!Number.isNaN(single)) return single;
    const list = typed.split(/[\s,;]+/).map((part) => this.#number(part));
    return list.some(Number.isNaN) ? typed : list;
  }

  /** @param {string} text */
  #number(text) {
    const [, digits, suffix] = /^([-+]?\d*[.,]?\d+)\s*(\D*)$/.exec(text.toLowerCase()) ?? [];
    if (!digits) return NaN;
    const { unit } = this.range;
    const worth = unit.toLowerCase().startsWith(suffix) ? 1 : SUFFIXES[unit]?.[suffix];
    return tidy(Number(digits.replace(",", ".")) * worth);
  }
}

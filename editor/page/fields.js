// Controls other than knobs: menus, switches and text.

import { make } from "./dom.js";
import { Scale } from "./scale.js";

/** @import { Control, Kind, Range, Setter, Value } from "./types.js" */

/**
 * Makes an input commit on Enter or on leaving it, and give up on Escape.
 * @param {HTMLInputElement} input
 * @param {(text: string) => void} commit
 * @returns {(text: string) => void} Shows a text, unless the user is typing another.
 */
export function typable(input, commit) {
  let shown = "";
  let typing = false;
  const finish = () => {
    if (typing && input.value !== shown) commit(input.value);
    typing = false;
  };
  Object.assign(input, { spellcheck: false, autocomplete: "off" });
  input.oninput = () => (typing = true);
  input.onfocus = () => input.select();
  input.onblur = finish;
  input.onkeydown = ({ key }) => {
    if (key === "Escape") input.value = shown;
    if (key === "Enter" || key === "Escape") finish();
  };
  return (text) => {
    shown = text;
    if (!typing && input.value !== text) input.value = text;
  };
}

/**
 * @param {Range} range
 * @param {Setter} set
 * @returns {Control}
 */
export function numberInput(range, set) {
  const scale = new Scale(range);
  const element = make("input", { placeholder: scale.format(range.default) || "not set" });
  const show = typable(element, (text) => set(scale.parse(text)));
  return { element, show: (value) => show(scale.format(value ?? null)) };
}

/**
 * @param {Kind} kind
 * @param {Setter} set
 * @returns {Control}
 */
function input(kind, set) {
  switch (kind.type) {
    case "number":
      return numberInput(kind, set);
    case "file": {
      const element = make("input", { placeholder: kind.default });
      const show = typable(element, (text) => set(text.trim() || null));
      return { element, show: (value) => show(`${value ?? ""}`) };
    }
    case "switch": {
      const element = make("input", { type: "checkbox", role: "switch" });
      element.onchange = () => set(element.checked);
      return { element, show: (value) => (element.checked = (value ?? kind.default) === true) };
    }
    default: {
      const element = make("select", {}, ...kind.choices.map((word) => new Option(`${word}`)));
      element.onchange = () => set(kind.choices[element.selectedIndex]);
      /** @param {Value | undefined} value */
      const show = (value) => (element.value = `${value ?? kind.default}`.trim().toLowerCase());
      return { element, show };
    }
  }
}

/**
 * A labelled row for a key of any kind.
 * @param {string} label
 * @param {Kind} kind
 * @param {Setter} set
 * @returns {Control}
 */
export function field(label, kind, set) {
  const { element, show } = input(kind, set);
  element.ariaLabel = label;
  const caption = make("span", { className: "label" }, label);
  return { element: make("label", { className: `field ${kind.type}` }, caption, element), show };
}

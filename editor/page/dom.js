// Small tools for the page. Strings only ever enter it as text.

/** @import { Problem } from "./types.js" */

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} selector
 * @param {new () => T} [type]
 * @param {ParentNode} [root]
 * @returns {T}
 */
export function find(selector, type, root = document) {
  const found = root.querySelector(selector);
  if (!(found instanceof (type ?? HTMLElement))) throw new Error(`the page lacks ${selector}`);
  return /** @type {T} */ (found);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @template {keyof HTMLElementTagNameMap[Tag]} Key
 * @param {Tag} tag
 * @param {Pick<HTMLElementTagNameMap[Tag], Key>} [properties]
 * @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** @param {string} selector A template's. */
export function stamp(selector) {
  const { content } = find(selector, HTMLTemplateElement);
  return find("*", HTMLElement, document.importNode(content, true));
}

/**
 * A message with its `quoted` parts set as code.
 * @param {string} message
 */
export function prose(message) {
  return message.split("`").map((part, index) => (index % 2 ? make("code", {}, part) : part));
}

/**
 * Fills an element with a problem, or empties it, which hides it.
 * @param {HTMLElement} element
 * @param {Problem | null} problem
 */
export function showProblem(element, problem) {
  const parts = problem && [
    make("strong", {}, ...prose(problem.problem)),
    make("span", {}, ...prose(problem.advice ?? "")),
  ];
  const fresh = make("div", {}, ...(parts ?? []));
  // A screen reader would repeat a message that is put back unchanged.
  if (fresh.textContent !== element.textContent) element.replaceChildren(...fresh.childNodes);
}

/**
 * Shows a message under the header, with a button for each action.
 * @param {string} message
 * @param {Record<string, () => void>} [actions]
 */
export function notify(message, actions = {}) {
  const bar = find("#notice");
  const buttons = Object.entries({ ...actions, Dismiss() {} }).map(([label, act]) => {
    const onclick = () => {
      bar.replaceChildren();
      act();
    };
    return make("button", { onclick }, label);
  });
  bar.replaceChildren(make("span", {}, message), ...buttons);
}

/**
 * @param {string} name
 * @param {Blob} blob
 */
export function download(name, blob) {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Lets a button choose a file through the hidden input that follows it.
 * @param {string} selector
 * @param {(file: File) => void} take
 */
export function onFileChosen(selector, take) {
  const input = find(`${selector} + input`, HTMLInputElement);
  find(selector).onclick = () => input.click();
  input.onchange = () => {
    if (input.files?.[0]) take(input.files[0]);
    input.value = "";
  };
}

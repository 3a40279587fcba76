// The panel that shows the patch as text, and takes changes to it.

import { find, showProblem } from "./dom.js";

/** @import { Patch } from "./patch.js" */

/** @param {Patch} patch */
export function startTextPanel(patch) {
  const panel = find("#text-panel");
  const toggle = find("#show-text");
  const area = find("#text", HTMLTextAreaElement);
  const gutter = find("#gutter");
  const marker = find("#faulty-line");

  /** @param {boolean} open */
  const reveal = (open) => {
    panel.hidden = !open;
    toggle.ariaExpanded = `${open}`;
  };
  const numberLines = () => {
    const lines = area.value.split("\n");
    gutter.textContent = lines.map((_, index) => index + 1).join("\n");
  };
  toggle.onclick = () => reveal(panel.hidden);
  area.oninput = () => {
    numberLines();
    patch.replace(area.value, "typing");
  };

  patch.watch(() => {
    if (patch.behind) return;
    const { text, outline, problem } = patch.view;
    if (area.value !== text) area.value = text;
    numberLines();
    const line = problem?.line;
    marker.hidden = !line;
    marker.style.setProperty("--line", `${line}`);
    const where = line ? `line ${line}: ` : "";
    showProblem(find("#text-problem"), problem && { ...problem, problem: where + problem.problem });
    if (!outline) reveal(true);
  });
}

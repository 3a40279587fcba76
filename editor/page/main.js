// Starts the page and joins its parts.

import { ask, problemOf } from "./api.js";
import { Board } from "./board.js";
import { find, showProblem } from "./dom.js";
import { typable } from "./fields.js";
import { Files, NEW_PATCH } from "./files.js";
import { Jobs } from "./jobs.js";
import { Listener } from "./listen.js";
import { startMeters } from "./meters.js";
import { Patch } from "./patch.js";
import { startTextPanel } from "./text.js";

/** @import { Session } from "./types.js" */

async function start() {
  /** @type {Session} */
  const session = await ask("session");
  const patch = await Patch.of(session.stored ?? NEW_PATCH);
  const files = new Files(session, patch);
  await files.resume();
  const listener = new Listener(session, patch);
  startMeters(session, patch, new Board(session, patch));
  new Jobs(patch, listener);
  startTextPanel(patch);
  startHeader(patch);
  takeKeys(patch, files, listener);
  takeDrops((file) => (/\.(toml|txt)$/i.test(file.name) ? files.open(file) : listener.load(file)));
}

/** @param {Patch} patch */
function startHeader(patch) {
  const [undo, redo] = ["#undo", "#redo"].map((id) => find(id, HTMLButtonElement));
  undo.onclick = () => patch.undo();
  redo.onclick = () => patch.redo();
  const showName = typable(find("#patch-name", HTMLInputElement), async (name) => {
    const value = name.trim() || null;
    const problem = await patch.edit({ do: "set", stage: null, key: "name", value });
    showProblem(find("#file-problem"), problem);
  });
  patch.watch(() => {
    const name = `${patch.view.outline?.top.values.name ?? ""}`;
    showName(name);
    document.title = name ? `${name} · icepedal` : "icepedal";
    undo.disabled = patch.past.length === 0;
    redo.disabled = patch.future.length === 0;
  });
}

/**
 * @param {Patch} patch
 * @param {Files} files
 * @param {Listener} listener
 */
function takeKeys(patch, files, listener) {
  document.onkeydown = (event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    const command = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
    if (command === "s") {
      // Leaving a field commits what was typed in it.
      target.blur();
      target.focus();
      files.save();
    } else if (target.matches("textarea, input:not([type])")) return;
    else if (command === "y" || (command === "z" && event.shiftKey)) patch.redo();
    else if (command === "z") patch.undo();
    else if (event.key === " " && !target.matches("button, select, input")) listener.toggle();
    else return;
    event.preventDefault();
  };
}

/** @param {(file: File) => void} take */
function takeDrops(take) {
  const veil = find("#drop");
  document.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  };
  veil.ondragleave = () => (veil.hidden = true);
  document.ondrop = (event) => {
    veil.hidden = true;
    for (const file of event.dataTransfer?.files ?? []) {
      event.preventDefault();
      take(file);
    }
  };
}

start().catch((error) => showProblem(find("#file-problem"), problemOf(error)));

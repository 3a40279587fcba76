// What outlasts a reload.

/** Each tab has its own copy, and a new tab starts from the latest of any. */
const STORES = /** @type {const} */ (["sessionStorage", "localStorage"]);

/**
 * @param {string} key
 * @param {unknown} value
 * @returns {boolean} Whether the browser took it.
 */
export function remember(key, value) {
  try {
    for (const store of STORES) window[store].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/**
 * @template T
 * @param {string} key
 * @returns {T | null}
 */
export function recall(key) {
  try {
    const kept = STORES.map((store) => window[store].getItem(key));
    return JSON.parse(kept.find((json) => json !== null) ?? "null");
  } catch {
    return null;
  }
}

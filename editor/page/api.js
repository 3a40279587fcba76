// Requests to the server.

/** @import { Problem } from "./types.js" */

/** A failure that has its own words for the user. */
export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.problem);
    this.problem = problem;
  }
}

/**
 * @param {unknown} error
 * @returns {Problem}
 */
export function problemOf(error) {
  return error instanceof Refusal ? error.problem : { problem: String(error) };
}

/**
 * @param {string} route
 * @param {object} [body] A file goes as it is, and anything else as JSON.
 * @param {string} [method]
 */
export async function request(route, body, method = body ? "POST" : "GET") {
  const content =
    body instanceof Blob
      ? { body }
      : { body: JSON.stringify(body), headers: { "content-type": "application/json" } };
  const response = await fetch(`api/${route}`, { method, ...content }).catch(() => {
    throw new Refusal({
      problem: "the editor's server does not answer",
      advice: "download the patch from the text panel, and start `icepedal edit` again",
    });
  });
  if (response.ok) return response;
  const isJson = response.headers.get("content-type") === "application/json";
  throw new Refusal(isJson ? await response.json() : { problem: await response.text() });
}

/**
 * @template T
 * @param {Parameters<typeof request>} args
 * @returns {Promise<T>}
 */
export async function ask(...args) {
  return (await request(...args)).json();
}

/**
 * Wraps a task so that one runs at a time, and all calls made meanwhile become one more run.
 * @param {() => Promise<void>} task
 */
export function coalesced(task) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    try {
      while (wanted) {
        wanted = false;
        await task();
      }
    } finally {
      running = false;
    }
  };
}

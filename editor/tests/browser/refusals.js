import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { test } from "node:test";
import { openEditor, says } from "./support.js";

async function status(url, options) {
  const request = http.request(url, options).end();
  const [response] = await once(request, "response");
  request.destroy();
  return response.statusCode;
}

test("a foreign Host or Origin, and a huge upload, are refused", async (t) => {
  const editor = await openEditor(t, { text: "" });
  const upload = (headers) => status(`${editor.url}api/clip?name=a`, { method: "POST", headers });
  assert.equal(await status(editor.url, {}), 200);
  assert.equal(await status(editor.url, { headers: { host: "example.test" } }), 403);
  assert.equal(await upload({ origin: "http://example.test" }), 403);
  assert.equal(await upload({ "content-length": 2 ** 40 }), 413);

  fs.writeFileSync(editor.file("huge.wav"), "");
  fs.truncateSync(editor.file("huge.wav"), 257 << 20);
  await editor.choose("Load recording", "huge.wav");
  await says(editor.page.locator("#listen-problem"), /huge.wav is larger than the limit of 256/);
});

test("a response from outside the patch's folder is refused", async (t) => {
  const { pedal } = await openEditor(t, {
    text: `[[stage]]\neffect = "convolution"\nir = '${import.meta.filename}'\n`,
  });
  await says(pedal("convolution").getByRole("alert"), /is not a file beside the patch/);
});

// Loads the viewer, and hands it the page's messages in their order.

import instantiate, { Viewer } from "./tidelens.js";

async function fetchModule() {
  const response = await fetch(new URL("tidelens_bg.wasm.gz", import.meta.url));
  if (!response.ok) throw new Error(`the web host answered ${response.status}`);
  const total = Number(response.headers.get("Content-Length"));
  const parts = [];
  let loaded = 0;
  for (const reader = response.body.getReader(); ;) {
    const { done, value } = await reader.read();
    if (done) break;
    parts.push(value);
    loaded += value.length;
    postMessage({ loading: { loaded, total } });
  }
  const whole = new Blob(parts);
  // Some hosts have the browser unpack it on the way.
  const isPacked = new Uint8Array(await whole.slice(0, 1).arrayBuffer())[0] === 0x1f;
  return new Response(isPacked ? whole.stream().pipeThrough(new DecompressionStream("gzip")) : whole).arrayBuffer();
}

let viewer;

async function take({ start, files, event }) {
  if (start) {
    try {
      await instantiate({ module_or_path: await fetchModule() });
      viewer = new Viewer(start.canvas, JSON.stringify(start.page), start.journal);
    } catch (error) {
      postMessage({ failure: `The program could not be loaded: ${error.message}` });
    }
    return;
  }
  for (const file of files ?? []) {
    try {
      viewer?.keep(file.name, new Uint8Array(await file.arrayBuffer()));
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) throw error;
      event = { kind: "notice", text: `${file.name} cannot be read. If it is a folder, drop its files.` };
    }
  }
  viewer?.send(JSON.stringify(event));
}

const crash = (error) => postMessage({ crash: String(error) });
let turn = Promise.resolve();
const queue = (message) => (turn = turn.then(() => take(message)).catch(crash));

addEventListener("message", ({ data }) => queue(data));
addEventListener("devicelost", () => queue({ event: { kind: "wake" } }));
addEventListener("unhandledrejection", ({ reason }) => crash(reason));

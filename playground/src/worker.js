// Loads Python and tt, and then checks each text that it is sent.

import { loadPyodide } from "./pyodide/pyodide.js";

const MOST_MEMORY = 1 << 30; // past this, a phone may close the whole page

// Pyodide makes its own requests, so this is the place to count their bytes.
const plainFetch = self.fetch;
let loaded = 0;
self.fetch = async (address) => {
  const url = new URL(address, self.location);
  url.search = STAMP;
  const response = await plainFetch(url).catch(() => null);
  if (!response?.ok) {
    postMessage({ kind: "failed", reason: `Could not load ${url.pathname.split("/").pop()}.` });
    throw new Error(`no ${url}`);
  }
  const counter = new TransformStream({
    transform(chunk, next) {
      loaded += chunk.length;
      postMessage({ kind: "loading", fraction: loaded / TOTAL_BYTES });
      next.enqueue(chunk);
    },
  });
  // Not every host knows the media type of WebAssembly.
  const type = url.pathname.endsWith(".wasm") ? "application/wasm" : "application/octet-stream";
  return new Response(response.body.pipeThrough(counter), { headers: { "Content-Type": type } });
};

async function start() {
  const [pyodide, archive] = await Promise.all([
    loadPyodide({ indexURL: new URL("pyodide/", self.location).href }),
    fetch("python.zip").then((response) => response.arrayBuffer()),
  ]);
  pyodide.unpackArchive(archive, "zip");
  const checker = pyodide.pyimport("bridge").Checker((json) => {
    const message = JSON.parse(json);
    const isFull = message.kind === "progress" && pyodide._module.HEAP8.length > MOST_MEMORY;
    postMessage(isFull ? { kind: "crashed", reason: "This needs more memory than a page should take." } : message);
  });
  self.onmessage = ({ data }) => {
    try {
      checker.check(data.text, data.name);
    } catch (error) {
      console.error(error);
      const reason = error instanceof RangeError ? "This is nested too deeply for a browser." : "The checker crashed.";
      postMessage({ kind: "crashed", reason });
    }
  };
  postMessage({ kind: "ready" });
}

start().catch((error) => {
  console.error(error);
  postMessage({ kind: "failed", reason: "Python could not start in this browser." });
});

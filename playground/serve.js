// Serves a folder to this machine alone. Run as a script, it serves dist/ until Ctrl-C.

import { context } from "esbuild";

export async function serve(folder, port) {
  const server = await context({ logLevel: "silent" });
  const bound = await server.serve({ servedir: folder, host: "127.0.0.1", port });
  return { url: `http://127.0.0.1:${bound.port}/`, close: () => server.dispose() };
}

if (process.argv[1] === import.meta.filename) {
  const { url } = await serve(`${import.meta.dirname}/dist`);
  console.log(`The playground is at ${url} until Ctrl-C.`);
}

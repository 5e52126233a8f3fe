// The page for a source file or a folder that the docs link to.

import fs from "node:fs";
import { posix } from "node:path";
import { deflateRawSync } from "node:zlib";
import { PLAYGROUND, sourceAddress } from "./addresses.js";
import { escape, lines } from "./code.js";
import { link, list } from "./layout.js";

// What tools and editors leave in a checkout is not published.
const LEFT_BY_TOOLS = /^(\.|__pycache__$|node_modules$|build$|dist$)|(\.egg-info|\.so|\.pyd|~)$/;

// `addressOf` gives the address of each entry of a folder.
export function sourcePage(root, path, addressOf) {
  const address = sourceAddress(path);
  const isFolder = fs.statSync(`${root}/${path}`).isDirectory();
  const body = isFolder ? folder(root, path, address, addressOf) : file(root, path, address);
  return { address, title: path, html: `<h1 class="path">${escape(path)}</h1>\n${body}\n` };
}

function folder(root, path, address, addressOf) {
  const entries = fs.readdirSync(`${root}/${path}`, { withFileTypes: true }).filter(({ name }) => !LEFT_BY_TOOLS.test(name));
  const label = (entry) => entry.name + (entry.isDirectory() ? "/" : "");
  return list(entries.map((entry) => link(address, addressOf(posix.join(path, entry.name)), label(entry))));
}

function file(root, path, address) {
  const text = fs.readFileSync(`${root}/${path}`, "utf8").replaceAll("\r\n", "\n");
  const suffix = posix.extname(path).slice(1);
  const numbered = lines(text, suffix === "py" ? "python" : "").map(
    (line, at) => `<span id="L${at + 1}"><a href="#L${at + 1}" data-line="${at + 1}" tabindex="-1"></a>${line}\n</span>`,
  );
  const listing = `<pre class="listing"><code>${numbered.join("")}</code></pre>`;
  if (suffix !== "tt" && suffix !== "ls") return listing;
  // This is a share link, so the text opens as a new file.
  const shared = `${PLAYGROUND}#${suffix}=${deflateRawSync(text).toString("base64url")}`;
  return `<p>${link(address, shared, "Open a copy in the playground")}</p>\n${listing}`;
}

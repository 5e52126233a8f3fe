// Where each file of the project is in the site. All paths are from the top, with forward slashes.

import { posix } from "node:path";

export const PLAYGROUND = "index.html";
export const COURSE = "docs/course/index.html";
export const REFERENCE = "docs/index.html";

export function pageAddress(path) {
  return path === "README.md" ? "about.html" : path.replace(/(?<=\/)README\.md$/, "index.md").replace(/md$/, "html");
}

// The name is flat, because some hosts hide a file that starts with `_`, and others run one with `.py` in it.
export function sourceAddress(path) {
  return `source/${path.replace(/[^\p{L}\p{N}_-]/gu, "-")}.html`;
}

// Links are relative, so that the site works in any folder of a host.
export function href(from, address) {
  const [, path, fragment] = address.match(/^([^#]*)(.*)$/s);
  return posix.relative(posix.dirname(from), path).split("/").map(encodeURIComponent).join("/") + fragment;
}

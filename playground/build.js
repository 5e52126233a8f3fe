// Builds the site into dist/. All that it will ever fetch is in that folder.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { build } from "esbuild";
import { writePages } from "./site/pages.js";

process.chdir(import.meta.dirname);
fs.rmSync("dist", { recursive: true, force: true });
fs.mkdirSync("dist/pyodide", { recursive: true });

const python = process.env.PYTHON ?? (process.platform === "win32" ? "python" : "python3");
execFileSync(python, ["pack.py", "dist"], { stdio: "inherit" });
const catalog = JSON.parse(fs.readFileSync("dist/catalog.json", "utf8"));
fs.rmSync("dist/catalog.json");

// Some hosts give .mjs the wrong media type, so that file is renamed.
const pyodide = ["pyodide.mjs", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json"];
for (const file of pyodide) {
  fs.copyFileSync(`node_modules/pyodide/${file}`, `dist/pyodide/${file.replace(".mjs", ".js")}`);
}

const large = ["python.zip", "pyodide/pyodide.asm.wasm", "pyodide/python_stdlib.zip", "pyodide/pyodide-lock.json"];
const contents = large.map((file) => fs.readFileSync(`dist/${file}`));
const stamp = createHash("sha256").update(Buffer.concat(contents)).digest("hex").slice(0, 12);

const { chapters, broken } = writePages("..", "dist", catalog.files, stamp);
for (const complaint of broken) console.warn(`warning: ${complaint}`);
// An exercise belongs to the first chapter that links to it.
for (const file of catalog.files.filter(({ path }) => path.startsWith("docs/course/"))) {
  const chapter = chapters.find(({ links }) => links.includes(file.path));
  if (chapter) file.chapter = { address: chapter.address, title: chapter.title };
}

const { metafile } = await build({
  entryPoints: ["src/page.js", "src/worker.js", "src/page.css", "src/docs.css"],
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  metafile: true,
  external: ["./pyodide/*"],
  define: {
    CATALOG: JSON.stringify(catalog),
    TOTAL_BYTES: String(contents.reduce((sum, data) => sum + data.length, 0)),
    STAMP: JSON.stringify(stamp), // keeps a browser from mixing two builds
  },
});
fs.writeFileSync("dist/index.html", fs.readFileSync("src/index.html", "utf8").replaceAll("STAMP", stamp));

const bundled = Object.keys(metafile.inputs).map((file) => file.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0]);
const licences = [...new Set(bundled.filter(Boolean))].map(
  (folder) => `${folder.replace("node_modules/", "")}\n\n${fs.readFileSync(`${folder}/LICENSE`, "utf8")}`,
);
const others = `The files in pyodide/ are Pyodide's, unchanged, under the Mozilla Public License 2.0. Its source is
at github.com/pyodide/pyodide. python.zip has the licences of the packages in it.\n`;
fs.writeFileSync("dist/licences.txt", [`tt\n\n${fs.readFileSync("../LICENSE", "utf8")}`, others, ...licences].join("\n---\n\n"));
console.log("Built playground/dist.");

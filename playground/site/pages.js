// Writes the docs as pages of the site, with all that they link to.

import fs from "node:fs";
import { posix, sep } from "node:path";
import { PLAYGROUND, REFERENCE, href, pageAddress, sourceAddress } from "./addresses.js";
import { lineOfDefinition } from "./code.js";
import { layout, link, list, sections } from "./layout.js";
import { render } from "./markdown.js";
import { sourcePage } from "./sources.js";

const CHAPTER = /^docs\/course\/\d[^/]*$/;
const IMAGE = /\.(png|svg|jpe?g|gif|webp)$/;

// `root` is the checkout, and `menu` has the `path` and the `name` of each file in the playground's menu.
// Gives the chapters in order, each with the paths that it `links` to, and the links that lead nowhere.
export function writePages(root, out, menu, stamp) {
  const read = (path) => fs.readFileSync(`${root}/${path}`, "utf8");
  const docs = fs.readdirSync(`${root}/docs`, { recursive: true }).map((name) => `docs/${name.replaceAll(sep, "/")}`);
  const paths = ["README.md", ...docs.filter((path) => path.endsWith(".md"))];
  const [sources, images, broken] = [new Set(), new Set(), []];

  // To ask for the address of a source or an image is also to have it published.
  function addressOf(path) {
    if (paths.includes(path)) return pageAddress(path);
    if (paths.includes(`${path}/README.md`)) return pageAddress(`${path}/README.md`);
    const file = menu.find((file) => file.path === path);
    if (file) return `${PLAYGROUND}#open=${encodeURIComponent(file.name)}`;
    (IMAGE.test(path) ? images : sources).add(path);
    return IMAGE.test(path) ? path : sourceAddress(path);
  }

  function page(path) {
    const [address, links] = [pageAddress(path), []];
    const { html, headings } = render(read(path), (target, name) => {
      if (/^([a-z]+:|#)/i.test(target)) return target;
      const [relative, anchor] = target.split("#");
      const file = posix.join(posix.dirname(path), decodeURIComponent(relative)).replace(/\/$/, "");
      if (file.startsWith("..") || !fs.existsSync(`${root}/${file}`)) {
        broken.push(`${path} links to ${target}, which is not in the project`);
        return target;
      }
      links.push(file);
      const line = name && file.endsWith(".py") && lineOfDefinition(read(file), name);
      const [there, fragment] = [addressOf(file), anchor ?? (line && `L${line}`)];
      return href(address, fragment && !there.includes("#") ? `${there}#${fragment}` : there);
    });
    return { path, address, title: headings[0]?.title ?? path, html, headings, links };
  }

  const pages = paths.sort(new Intl.Collator("en", { numeric: true }).compare).map(page);
  const [course, reference] = [true, false].map((wanted) => pages.filter(({ path }) => path.startsWith("docs/course/") === wanted));
  const contents = { Course: inOrder(course, "docs/course/README.md"), Reference: inOrder(reference, "README.md") };

  // A folder's page adds its entries to the set, and the loop comes to those too.
  const written = [...pages, indexOf(contents.Reference)];
  for (const path of sources) written.push(sourcePage(root, path, addressOf));
  for (const each of written) write(`${out}/${each.address}`, layout(each, contents, stamp));
  for (const path of images) write(`${out}/${path}`, fs.readFileSync(`${root}/${path}`));
  return { chapters: pages.filter(({ path }) => CHAPTER.test(path)), broken };
}

// The page `front` comes first, and then the chapters. The others are in the order in which `front` last
// links to them, since its table of pages is at its end. Any that it leaves out come after those.
function inOrder(pages, front) {
  const { links } = pages.find(({ path }) => path === front);
  const rank = ({ path }) => {
    if (path === front) return -2;
    if (CHAPTER.test(path)) return -1;
    return links.includes(path) ? links.lastIndexOf(path) : links.length;
  };
  return pages.toSorted((a, b) => rank(a) - rank(b));
}

function indexOf(pages) {
  const entries = pages.map((page) => link(REFERENCE, page.address, page.title) + list(sections(REFERENCE, page)));
  return { address: REFERENCE, title: "Reference", html: `<h1>Reference</h1>\n<div class="index">${list(entries)}</div>\n` };
}

// It is an error for two files to have one address.
function write(path, data) {
  fs.mkdirSync(posix.dirname(path), { recursive: true });
  fs.writeFileSync(path, data, { flag: "wx" });
}

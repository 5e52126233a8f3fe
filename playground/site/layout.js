// What goes round the text of every page: its head, the bar at the top, and the list of pages.

import { COURSE, PLAYGROUND, REFERENCE, href } from "./addresses.js";
import { escape } from "./code.js";

const POLICY = "default-src 'none'; style-src 'self' 'unsafe-inline'; img-src 'self' data:";

export function link(from, address, label) {
  return `<a href="${escape(href(from, address))}"${from === address ? ' aria-current="page"' : ""}>${escape(label)}</a>`;
}

export function list(items) {
  return items.length ? `<ul>${items.map((item) => `<li>${item}</li>`).join("\n")}</ul>` : "";
}

// Links to the sections of `page`.
export function sections(from, page) {
  const headings = page.headings.filter(({ tag }) => tag === "h2");
  return headings.map(({ id, title }) => link(from, `${page.address}#${id}`, title));
}

// `contents` has the pages under each heading of the list.
export function layout({ address, title, html }, contents, stamp) {
  const entry = (page) => link(address, page.address, page.title) + (page.address === address ? list(sections(address, page)) : "");
  const groups = Object.entries(contents).map(([heading, pages]) => `<h2>${heading}</h2>${list(pages.map(entry))}`);
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escape(title)} · tt</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${href(address, "docs.css")}?${stamp}">
</head>
<body class="tt">
<header>
<b>tt</b>
${link(address, PLAYGROUND, "Playground")}
${link(address, COURSE, "Course")}
${link(address, REFERENCE, "Reference")}
<a class="to-contents" href="#Contents">Contents</a>
</header>
<main>
${html}</main>
<nav id="Contents" aria-label="Contents">
${groups.join("\n")}
</nav>
</body>
</html>
`;
}

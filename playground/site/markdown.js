// One Markdown page as HTML.

import Slugger from "github-slugger";
import MarkdownIt from "markdown-it";
import { escape, lines } from "./code.js";

// Only these tags are taken for HTML. Anything else in angle brackets, such as <stdin>, stays text.
const OTHER_TAG = /<(?!(?:\/?(?:details|summary|b|i|em|strong|code|kbd|sub|sup|br)|details open)>)/g;

const markdown = new MarkdownIt({ html: true });
const raw = (tokens, at) => tokens[at].content.replace(/<!--.*?-->/gs, "").replace(OTHER_TAG, "&lt;");
const block = (tokens, at) => `<pre><code>${lines(tokens[at].content, tokens[at].info.trim()).join("\n")}</code></pre>\n`;

Object.assign(markdown.renderer.rules, {
  html_block: raw,
  html_inline: raw,
  fence: block,
  code_block: block,
  // A wide table scrolls by itself, and does not widen the page.
  table_open: () => '<div class="table"><table>\n',
  table_close: () => "</table></div>\n",
  heading_close: (tokens, at) => {
    const id = escape(tokens[at - 2].attrGet("id"));
    return `<a class="anchor" href="#${id}" aria-label="Link to this section"></a></${tokens[at].tag}>\n`;
  },
});

// `resolve` is given each link's target, and the name that is its label if that is in backquotes.
// It gives the address to use. Headings get the anchors that GitHub would give them.
export function render(text, resolve) {
  const tokens = markdown.parse(text, {});
  const slugger = new Slugger();
  const headings = [];
  tokens.forEach((token, at) => {
    if (token.type === "heading_open") {
      const words = tokens[at + 1].children.filter(({ type }) => type === "text" || type === "code_inline");
      const title = words.map(({ content }) => content).join("");
      token.attrSet("id", slugger.slug(title));
      headings.push({ tag: token.tag, title, id: token.attrGet("id") });
    }
    token.children?.forEach((child, place) => {
      const label = token.children[place + 1];
      const name = label?.type === "code_inline" ? label.content : undefined;
      if (child.type === "link_open") child.attrSet("href", resolve(child.attrGet("href"), name));
      if (child.type === "image") child.attrSet("src", resolve(child.attrGet("src")));
    });
  });
  return { html: markdown.renderer.render(tokens, markdown.options, {}), headings };
}

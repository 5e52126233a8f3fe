// Code as HTML: the blocks of a page, and whole source files.

import { highlightCode, tagHighlighter, tags } from "@lezer/highlight";
import { parser as python } from "@lezer/python";

// The classes are those of a handout.
const ROLES = tagHighlighter([
  { tag: tags.comment, class: "tt-comment" },
  { tag: tags.keyword, class: "tt-keyword" },
  { tag: tags.string, class: "tt-string" },
  { tag: [tags.number, tags.bool, tags.null], class: "tt-number" },
  { tag: [tags.function(tags.definition(tags.variableName)), tags.definition(tags.className)], class: "tt-declared" },
]);
const DIFF_ROLES = [[/^(--- |@@)/, "tt-faint"], [/^\+/, "added"], [/^-/, "removed"]];

export function escape(text) {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

// A symbol that the monospaced font lacks is taken from another font, where it has another width.
// So each symbol is put in a cell that is one column wide, and trees and carets stay in line.
function painted(text, role) {
  const cells = escape(text).replace(/[^\p{ASCII}\p{M}]\p{M}*/gu, '<span class="cell">$&</span>');
  return role ? `<span class="${role}">${cells}</span>` : cells;
}

// The HTML of each line of `text`.
export function lines(text, language) {
  text = text.replace(/\n$/, "");
  if (language === "python") {
    const done = [""];
    const put = (piece, role) => (done[done.length - 1] += painted(piece, role));
    highlightCode(text, python.parse(text), ROLES, put, () => done.push(""));
    return done;
  }
  const role = (line) => {
    if (language === "diff") return DIFF_ROLES.find(([pattern]) => pattern.test(line))?.[1];
    return language === "console" && line.startsWith("$ ") ? "typed" : null;
  };
  return text.split("\n").map((line) => painted(line, role(line)));
}

// The number of the line that defines `name` in a Python text. The outermost definition is preferred.
export function lineOfDefinition(text, name) {
  const found = [...text.matchAll(/^( *)(?:def|class) (\w+)/gm)].filter((match) => match[2] === name);
  const [outermost] = found.sort((a, b) => a[1].length - b[1].length);
  return outermost && text.slice(0, outermost.index).split("\n").length;
}

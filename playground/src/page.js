// Ties the editor, the checker and the files to the page.

import { Checker } from "./checker.js";
import { Editor } from "./editor.js";
import * as files from "./files.js";
import { makeLink, readLink, readName } from "./links.js";

const PAUSE_MS = 350; // how long typing must pause before a check starts
const KEYS = { tt: "λ → ⇒ ∀ • × ≤", ls: "λ Λ ↑ · ∘ ⊢ → ∀" };

const $ = (id) => document.getElementById(id);
const suffix = () => name.split(".").pop();

let name;
let timer;
let checked = {}; // the text and the name that `answers` are about
let firstNew; // the first card that the latest check has made
const answers = []; // one for each command: its marks and keywords, and its card if it has one

const editor = new Editor($("editor"), changed, check);
const checker = new Checker((message) => listeners[message.kind](message));

const listeners = {
  loading({ fraction }) {
    $("loading").value = fraction;
    if (!$("stop").disabled) status(fraction < 1 ? `Loading Python: ${Math.floor(100 * fraction)}%` : "Starting Python…");
  },
  ready() {
    $("loading").hidden = true;
  },
  failed({ reason }) {
    $("loading").hidden = true;
    finish(`${reason} Press Check to try again.`);
  },
  start({ kept, ...about }) {
    [checked, firstNew] = [about, null];
    $("results").hidden = checked.name !== name;
    for (const { card } of answers.splice(kept)) card?.remove();
    begin();
  },
  answer({ html, location, marks, keywords }) {
    const card = html ? addCard(html, location) : null;
    answers.push({ marks, keywords, card });
    firstNew ??= card;
  },
  progress({ line, seconds }) {
    if (checked.name === name) status(`Checking line ${line}: ${Math.floor(seconds)} s`);
    catchUp();
  },
  end: ({ summary }) => finish(summary),
  crashed: ({ reason }) => finish(reason),
};

// `html` is made by tt.render.html, which escapes all of the user's text.
function addCard(html, location) {
  const card = $("card").content.firstElementChild.cloneNode(true);
  card.querySelector("span").textContent = `line ${location.line}`;
  card.querySelector("code").textContent = checked.text.split("\n", location.line).pop().trim().slice(0, 200);
  card.querySelector("button").onclick = () => editor.goTo(location);
  card.insertAdjacentHTML("beforeend", html);
  return $("results").appendChild(card);
}

function status(text) {
  $("status").textContent = text;
}

function notify(text, link = "") {
  text ||= files.hasUnsaved() ? "This browser will not store your work. Use Share to keep it." : "";
  $("notice").hidden = !text;
  $("notice-text").textContent = text;
  $("link").hidden = !link;
  $("link").value = link;
}

function begin() {
  $("stop").disabled = false;
  status("Checking…");
}

function finish(text) {
  $("stop").disabled = true;
  status(text);
  catchUp();
}

// Underlines what is known so far, and brings the first new result into view.
function catchUp() {
  if (checked.text !== editor.text) return;
  if (checked.underlined !== answers.length) {
    editor.underline(answers.flatMap((answer) => answer.marks));
    editor.markKeywords(answers.flatMap((answer) => answer.keywords));
  }
  checked.underlined = answers.length;
  if (firstNew && !checked.hasScrolled) {
    const [card, pane] = [firstNew, $("results")].map((element) => element.getBoundingClientRect());
    if (card.top < pane.top || card.bottom > pane.bottom) $("results").scrollTop += card.top - pane.top;
    checked.hasScrolled = true;
  }
}

function check() {
  clearTimeout(timer);
  begin();
  checker.check(editor.text, name);
}

function changed() {
  const file = files.read(name);
  if (file.text !== editor.text) files.write(name, editor.text);
  notify("");
  $("reset").disabled = editor.text === file.original;
  clearTimeout(timer);
  timer = setTimeout(check, PAUSE_MS);
}

function open(file) {
  name = file;
  files.setCurrent(name);
  const { text, original } = files.read(name);
  editor.open(text, suffix());
  $("reset").disabled = text === original;
  $("results").hidden = true; // until they are this file's
  notify("");

  const groups = Map.groupBy(files.list(), ({ group }) => group);
  $("menu").replaceChildren(
    ...[...groups].map(([label, members]) => {
      const group = Object.assign(document.createElement("optgroup"), { label });
      group.append(...members.map((member) => new Option(member.name)));
      return group;
    }),
  );
  $("menu").value = name;
  const { chapter } = files.list().find((file) => file.name === name) ?? {};
  $("chapter").hidden = !chapter;
  if (chapter) Object.assign($("chapter"), { href: chapter.address, textContent: `Chapter ${chapter.title}` });
  $("keys").replaceChildren(
    ...KEYS[suffix()].split(" ").map((symbol) =>
      Object.assign(document.createElement("button"), { textContent: symbol, onclick: () => editor.type(symbol) }),
    ),
  );
  check();
}

// A link to a file of the menu opens what the user has made of it, as the menu does.
function openByName(wanted) {
  const isKnown = files.list().some((file) => file.name === wanted);
  open(isKnown ? wanted : (name ?? files.current()));
  if (!isKnown) notify("That link names a file that is not in the menu, so it was not opened.");
  else if (editor.text !== files.read(name).original) notify("This is your edited copy of that file. Reset gives the original.");
}

async function openFromAddress() {
  const wanted = readName(location.hash);
  if (wanted !== null) return openByName(wanted);
  const link = await readLink(location.hash).catch(() => "damaged");
  open(link && link !== "damaged" ? files.adopt(link.text, link.suffix) : (name ?? files.current()));
  if (link === "damaged") notify("That link is damaged, cut short or too large, so it was not opened.");
  else if (link && editor.text !== link.text) notify("This is your edited copy of that link. Reset gives the original.");
}

$("menu").onchange = () => open($("menu").value);
$("check").onclick = check;
$("dismiss").onclick = () => ($("notice").hidden = true);
$("stop").onclick = () => {
  clearTimeout(timer);
  checker.stop();
  finish("Stopped.");
};
$("reset").onclick = () => {
  if (confirm(`Throw away your changes to ${name}?`)) editor.replace(files.read(name).original);
  editor.focus();
};
$("share").onclick = async () => {
  const link = await makeLink(editor.text, suffix());
  const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
  notify(isCopied ? "Copied this link:" : "Copy this link:", link);
  $("link").select();
};
files.watch((file) => file === name && editor.replace(files.read(name).text));
addEventListener("beforeunload", (event) => files.hasUnsaved() && event.preventDefault());
addEventListener("hashchange", openFromAddress);
openFromAddress();

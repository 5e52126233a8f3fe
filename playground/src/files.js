// The files in the menu, and the user's changes to them, which are kept in this browser.
//
// `tt/1/file/NAME` holds {text, original} as JSON, and `tt/1/current` a name. 1 is the format.

const FILE = "tt/1/file/";
const CURRENT = "tt/1/current";
const OWN = "Your files";

const given = [...CATALOG.files, ...["scratch.tt", "scratch.ls"].map((name) => ({ group: OWN, name, text: "" }))];
const unsaved = new Map(); // what the browser would not store

function get(key) {
  try {
    return unsaved.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

function set(key, value) {
  try {
    localStorage.setItem(key, value);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, value);
  }
}

function stored(name) {
  try {
    const file = JSON.parse(get(FILE + name));
    return typeof file.text === "string" && typeof file.original === "string" ? file : null;
  } catch {
    return null;
  }
}

// Every file: those of the site, and then those that came from links or from an earlier site.
export function list() {
  let keys = [...unsaved.keys()];
  try {
    keys = [...new Set([...Object.keys(localStorage), ...keys])];
  } catch {
    // The browser allows no storage.
  }
  const names = keys.filter((key) => key.startsWith(FILE)).map((key) => key.slice(FILE.length));
  const more = names.filter((name) => stored(name) && !given.some((file) => file.name === name));
  return [...given, ...more.sort().map((name) => ({ group: OWN, name }))];
}

export function read(name) {
  const file = stored(name);
  const original = given.find((file) => file.name === name)?.text ?? file?.original ?? "";
  return { text: file && file.text !== file.original ? file.text : original, original };
}

export function write(name, text) {
  set(FILE + name, JSON.stringify({ text, original: read(name).original }));
}

// A text from a link gets a file of its own, so that it overwrites nothing.
export function adopt(text, suffix) {
  for (let number = 1; ; number++) {
    const name = `link-${number}.${suffix}`;
    if (!stored(name)) set(FILE + name, JSON.stringify({ text, original: text }));
    if (stored(name).original === text) return name;
  }
}

// Whether a reload would lose something.
export function hasUnsaved() {
  return [...unsaved.keys()].some((key) => key.startsWith(FILE));
}

// A tab remembers its own file, and a new tab starts on the one that was opened last.
export function current() {
  const name = history.state?.file ?? get(CURRENT);
  return list().find((file) => file.name === name)?.name ?? given[0].name;
}

export function setCurrent(file) {
  set(CURRENT, file);
  history.replaceState({ file }, "", location.pathname + location.search);
}

// Calls `listen` with the name of each file that another tab changes.
export function watch(listen) {
  addEventListener("storage", ({ key }) => key?.startsWith(FILE) && listen(key.slice(FILE.length)));
}

// The pages of the built site, in Chromium. Python is never let start, which keeps these tests quick.

import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, test } from "node:test";
import { serve } from "../serve.js";
import { writePages } from "../site/pages.js";
import { launch } from "./browser.js";

const ROOT = path.resolve(import.meta.dirname, "../..");
const DIST = `${ROOT}/playground/dist`;
const under = (folder, suffix) => fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(suffix));

let server, browser, page, site;
const requests = [];
const errors = [];

before(async () => {
  server = await serve(`${ROOT}/playground`, 0);
  site = `${server.url}dist/`;
  browser = await launch();
  const context = await browser.newContext();
  await context.route("**/worker.js*", (route) => route.fulfill({ contentType: "text/javascript", body: "" }));
  context.on("request", (request) => requests.push(request.url()));
  context.on("weberror", (error) => errors.push(error.error()));
  context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page = await context.newPage();
});

after(async () => {
  await browser?.close();
  await server?.close();
});

const follow = (name, within = "main") => page.locator(within).getByRole("link", { name, exact: true }).first().click();
const heading = (text) => page.locator("main h1", { hasText: text }).waitFor();
const editing = (text) => page.locator(".cm-content", { hasText: text }).waitFor();

test("every Markdown file is a page in the contents", async () => {
  await page.goto(`${site}docs/index.html`);
  const listed = await page.locator("nav a").evaluateAll((links) => links.map((link) => link.href));
  const wanted = under(`${ROOT}/docs`, ".md").map((name) => `${site}docs/${name.replace("README", "index").replace(/md$/, "html")}`);
  assert.deepEqual(listed.toSorted(), [`${site}about.html`, ...wanted].sort());
  const numbers = listed.flatMap((url) => url.match(/(?<=course\/)\d+/) ?? []).map(Number);
  assert.ok(numbers.includes(9) && numbers.includes(10));
  assert.deepEqual(numbers, numbers.toSorted((a, b) => a - b));
});

test("no link in the site is broken", async () => {
  await page.goto(site);
  await page.locator("#menu option").first().waitFor({ state: "attached" });
  const menu = await page.locator("#menu option").allTextContents();
  const parse = (html) => {
    const all = (selector) => [...parsed.querySelectorAll(selector)];
    const parsed = new DOMParser().parseFromString(html, "text/html");
    const targets = all("[href], [src]").map((each) => each.getAttribute("href") ?? each.getAttribute("src"));
    return JSON.stringify({ ids: all("[id]").map(({ id }) => id), targets });
  };
  await page.goto("about:blank");
  const pages = new Map();
  for (const name of under(DIST, ".html")) {
    pages.set(name, JSON.parse(await page.evaluate(parse, fs.readFileSync(`${DIST}/${name}`, "utf8"))));
  }
  const leadsSomewhere = (url) => {
    const [name, fragment] = [url.pathname.replace("/dist/", ""), url.hash.slice(1)].map(decodeURIComponent);
    if (!url.href.startsWith(site) || !fs.existsSync(`${DIST}/${name}`)) return false;
    if (name === "index.html" && fragment) return /^(tt|ls)=/.test(fragment) || menu.includes(fragment.replace("open=", ""));
    return !fragment || pages.get(name).ids.includes(fragment);
  };
  const links = [...pages].flatMap(([name, { targets }]) => targets.map((target) => [name, target]));
  assert.ok(links.length > 1000);
  assert.deepEqual(links.filter(([name, target]) => !/^(https|data):/.test(target) && !leadsSomewhere(new URL(target, site + name))), []);
});

test("the playground leads to the course and the reference, and they lead back", async () => {
  await page.goto(site);
  await follow("Reference", "header");
  await follow("The eliminator");
  assert.equal(await page.locator("h2:target").innerText(), "The eliminator");
  await follow("Playground", "header");
  await follow("Course", "header");
  await follow("11. Elaboration", "nav");
  await heading("11. Elaboration");
});

test("every exercise links to a chapter that links back to it", async () => {
  const exercises = under(`${ROOT}/docs/course/exercises`, ".tt");
  assert.ok(exercises.length > 0);
  await page.goto(site);
  for (const name of exercises) {
    await page.selectOption("#menu", name);
    assert.ok(await page.locator("#chapter").isVisible(), name);
    const chapter = await page.locator("#chapter").getAttribute("href");
    assert.ok(fs.readFileSync(`${DIST}/${chapter}`, "utf8").includes(`#open=${name}"`), name);
  }
  await page.selectOption("#menu", "tour.tt");
  assert.ok(!(await page.locator("#chapter").isVisible()));
});

test("a link to an exercise opens the user's work on it, and a solution overwrites nothing", async () => {
  await page.goto(`${site}docs/course/10-speed.html`);
  await follow("7-speed.tt");
  await editing("?lazy");
  await page.locator(".cm-content").click();
  await page.keyboard.insertText("(* mine *)");
  await page.click("#chapter");
  await heading("10. Making it fast");
  await follow("Answers");
  await page.locator("#chapter-10 + p a").click();
  await follow("Open a copy in the playground");
  await editing("add_comm huge 1");
  assert.equal(await page.locator("#menu").inputValue(), "link-1.tt");
  await page.goto(`${site}docs/course/10-speed.html`);
  await follow("7-speed.tt");
  await editing("(* mine *)");
  assert.match(await page.locator("#notice").innerText(), /your edited copy/);
});

test("a link to no file of the menu says so, and opens nothing", async () => {
  for (const name of ["gone.tt", "%", ""]) {
    await page.goto(`${site}index.html#open=${name}`);
    await page.locator("#notice:visible", { hasText: "not in the menu" }).waitFor();
    await page.click("#dismiss");
    assert.equal(await page.locator("#menu").inputValue(), "7-speed.tt");
  }
});

test("a link to a function shows its line in the source, which is whole", async () => {
  await page.goto(`${site}docs/course/10-speed.html`);
  await follow("is_shared");
  await heading("tt/kernel/substitution.py");
  assert.match(await page.locator(":target").textContent(), /^def is_shared\(/);
  assert.equal(await page.locator(".listing").textContent(), fs.readFileSync(`${ROOT}/tt/kernel/substitution.py`, "utf8"));
});

test("every character of a transcript is one column wide", async () => {
  await page.goto(`${site}docs/course/11-elaboration.html`);
  const widths = await page.locator("pre", { hasText: "Postpone" }).evaluate((block) => {
    const walker = document.createTreeWalker(block, NodeFilter.SHOW_TEXT);
    const found = [];
    for (let node; (node = walker.nextNode()); ) {
      const range = new Range();
      range.selectNode(node.parentElement.matches(".cell") ? node.parentElement : node);
      if (!node.data.includes("\n") && !node.parentElement.matches(".typed")) found.push(range.getClientRects()[0].width / node.length);
    }
    return found;
  });
  assert.ok(widths.length > 20);
  assert.ok(Math.max(...widths) - Math.min(...widths) < 0.1, String(widths));
});

test("the pages follow a dark theme, their images load, and none is wider than a phone", async () => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.emulateMedia({ colorScheme: "dark" });
  const measure = () => [document.documentElement.scrollWidth, [...document.images].filter((image) => !image.naturalWidth).length];
  for (const name of ["about.html", "source/tt-kernel-infer-py.html", ...under(`${DIST}/docs`, ".html").map((name) => `docs/${name}`)]) {
    await page.goto(site + name);
    assert.deepEqual(await page.evaluate(measure), [360, 0], name);
  }
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(20, 23, 28)");
  await page.goto(`${site}index.html#open=6-closures.tt`);
  await page.locator("#chapter").waitFor();
  assert.deepEqual(await page.evaluate(measure), [360, 0]);
});

test("a new page is found, its details fold, other HTML stays text, and a bad link is reported", async (t) => {
  const root = fs.mkdtempSync(`${os.tmpdir()}/tt-pages-`);
  t.after(() => fs.rmSync(root, { recursive: true }));
  const hint = "<details>\n<summary>Hint</summary>\n\nUse `<b>`.\n\n</details>";
  const text = `# A <u> & B\n\n${hint}\n\n<script>1</script>\n\nAt <stdin>, [this](gone.md) and [that](../../outside).\n\n## Same\n\n## Same\n`;
  fs.mkdirSync(`${root}/docs/course`, { recursive: true });
  for (const name of ["README.md", "docs/course/README.md"]) fs.writeFileSync(`${root}/${name}`, "# Front\n");
  fs.writeFileSync(`${root}/docs/new.md`, text);
  const { broken } = writePages(root, `${root}/out`, [], "0");
  assert.deepEqual(broken.map((complaint) => complaint.split(/,? /)[3]), ["gone.md", "../../outside"]);

  const other = await browser.newPage();
  await other.setContent(fs.readFileSync(`${root}/out/docs/new.html`, "utf8"));
  assert.ok(!(await other.locator("details code").isVisible()));
  await other.click("summary");
  assert.equal(await other.locator("details code:visible").innerText(), "<b>");
  assert.match(await other.locator("main").innerText(), /A <u> & B[^]*<script>1<\/script>[^]*At <stdin>/);
  assert.deepEqual(await other.locator("main h2").evaluateAll((all) => all.map(({ id }) => id)), ["same", "same-1"]);
});

test("nothing was fetched from elsewhere, and nothing failed", () => {
  assert.ok(requests.some((url) => url.endsWith(".svg")));
  assert.deepEqual(requests.filter((url) => !url.startsWith(site)), []);
  assert.deepEqual(errors, []);
});

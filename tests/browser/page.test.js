// The web page and HTML proofs, in headless Chromium. scripts/test.sh sets CHROMIUM and CYCTERM.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const { CHROMIUM, CYCTERM } = process.env;
const HOSTILE = "<script>alert`1`</script> & -> & <script>alert`1`</script>, <img/src=x> $ _ \\input α -> α";
let server, address, browser, page, folder, faults;

before(async () => {
  folder = mkdtempSync(join(tmpdir(), "cycterm-"));
  server = spawn(CYCTERM, ["serve", "--port", "0", "--max-jobs", "1"], { stdio: ["ignore", "pipe", "inherit"] });
  [address] = /http:\S+/.exec(String(await once(server.stdout, "data")));
  browser = await chromium.launch({ executablePath: CHROMIUM });
});

after(async () => {
  await browser?.close();
  server?.kill();
  rmSync(folder, { recursive: true });
});

beforeEach(async () => {
  page = await browser.newPage();
  faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`));
  page.on("request", (request) => [address, "file:", "blob:"].some((own) => request.url().startsWith(own)) || faults.push(request.url()));
  await page.goto(address);
  await page.getByText("Read as 1 rule").waitFor();
});

afterEach(async () => {
  await page.close();
  await untilIdle();
  assert.deepEqual(faults, []);
});

/** Waits until the server's one slot is free, for far less time than a search may take. */
async function untilIdle() {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: '{"rules": "a ->= a"}' };
  for (let attempt = 0; attempt < 200; attempt++) {
    const response = await fetch(`${address}api/prove`, request);
    await response.text();
    if (response.ok) return;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  assert.fail("the search goes on");
}

async function prove(rules) {
  await page.fill("#rules", rules);
  await page.press("#rules", "Control+Enter");
  await page.locator("#answer:not(:empty)").waitFor();
  return page.textContent("#answer");
}

async function download(name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name, exact: true }).click()]);
  return file.path();
}

async function startLongSearch() {
  await page.fill("#rules", "aabb -> bbbaaa");
  await page.selectOption("#strategy", "automata");
  await page.fill("#timeout", "60");
  await page.click("#prove");
  await page.getByText("Rules left: 1").waitFor();
}

test("a doubt stands above the proof, and a setting settles it and goes into the link", async () => {
  assert.equal(await prove("1 -> a"), "YES");
  assert.match(await page.textContent("#proof > :first-child"), /^Warning: .*not as the empty word/);
  await page.click("#settings summary");
  await page.getByLabel("--empty-word").fill("1");
  assert.equal(await prove("1 -> a"), "NO");
  assert.doesNotMatch(await page.textContent("#result"), /Warning/);
  assert.match(await page.getByRole("link", { name: "Link to this problem" }).getAttribute("href"), /empty-word=1/);
});

test("a YES shows its proof, and its certificate checks", async () => {
  assert.equal(await prove("aa -> aba"), "YES");
  assert.match(await page.textContent("#proof"), /No strict rule remains/);
  writeFileSync(join(folder, "problem.txt"), "aa -> aba");
  assert.match(String(execFileSync(CYCTERM, ["check", join(folder, "problem.txt"), await download("certificate")])), /^VALID: YES/);
  const [proof, statement] = [await download("Coq proof"), await download("Coq statement")];
  assert.match(readFileSync(proof, "utf8"), /Theorem answer : cycle_terminating/);
  assert.match(readFileSync(statement, "utf8"), /cycle_terminating/);
  assert.notEqual(readFileSync(proof, "utf8"), readFileSync(statement, "utf8"));
  assert.match(readFileSync(await download("split"), "utf8"), /W L -> B/);
  await page.fill("#rules", "ab -> ba");
  assert.equal(await page.textContent("#answer"), "");
  assert.equal(await prove("ab -> ba"), "NO");
  await page.goto(`${address}#rules=ab+->+ba&mode=string`);
  await page.locator("#answer:empty").waitFor({ state: "attached" });
});

test("a NO is drawn as rings that can be stepped through by keyboard", async () => {
  await page.selectOption("#strategy", "loop");
  assert.equal(await prove("ab -> ba"), "NO");
  const redex = () => page.locator("#proof .frame:not([hidden]) .redex").allTextContents();
  assert.deepEqual(await redex(), ["a", "b"]);
  await page.getByRole("button", { name: "Next" }).press("Enter");
  assert.equal(await page.textContent("#proof output"), "2 of 2");
  assert.deepEqual(await redex(), []);
});

test("a syntax error is shown in place", async () => {
  await page.fill("#rules", "a -> b\nb -> c -> d");
  await page.click("#prove");
  await page.getByText("The rules have an error").waitFor();
  assert.match(await page.textContent("#error"), /^Line 2, column 8: a second arrow/);
  assert.equal(await page.textContent("#error mark"), "-");
  assert.equal(await page.$eval("#rules", (rules) => rules.selectionStart), 14);
});

test("cancel stops the search", async () => {
  await startLongSearch();
  await page.click("#cancel");
  assert.equal(await page.textContent("#message"), "Cancelled.");
  await untilIdle();
});

test("a closed tab stops its search", async () => {
  await startLongSearch();
  await page.close();
  await untilIdle();
});

test("the playground rewrites the redex that is clicked, also round the end", async () => {
  await page.fill("#rules", "ab -> c, cc -> ε");
  await page.fill("#word", "bca");
  await page.click('#ring .clickable[data-at="2"]');
  await page.getByText("Steps taken: 1.").waitFor();
  assert.equal(await page.inputValue("#word"), "c c");
  await page.getByRole("button", { name: "c c -> ε at 1" }).press("Enter");
  await page.getByText("Steps taken: 2. No rule applies.").waitFor();
  await page.click("#undo");
  assert.equal(await page.inputValue("#word"), "c c");
  await page.fill("#word", "ax");
  await page.getByText("`x` does not start with a symbol").waitFor();
});

test("examples, uploads and the link restore a problem", async () => {
  await page.selectOption("#examples", { label: "Dining philosophers" });
  assert.match(await page.inputValue("#rules"), /Think Fork -> Left/);
  await page.setInputFiles("#file", { name: "wide.srs", mimeType: "text/plain", buffer: Buffer.from("\uFEFF(RULES α & -> & α)", "utf16le") });
  await page.getByText("over the symbols α &").waitFor();
  await page.selectOption("#mode", "string");
  const link = await page.$eval("#link", (anchor) => anchor.href);
  await page.goto("about:blank");
  await page.goto(link);
  await page.getByText("over the symbols α &").waitFor();
  assert.deepEqual([await page.inputValue("#rules"), await page.inputValue("#mode")], ["(RULES α & -> & α)", "string"]);
});

test("symbols stay text on the page and in a saved proof, which fit a phone in dark mode", async () => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.emulateMedia({ colorScheme: "dark" });
  const assertTame = async (root) => {
    assert.equal(await page.locator(`${root} script, ${root} img`).count(), 0);
    assert.ok((await page.locator(`${root} svg text`).allTextContents()).includes("<script>alert`1`</script>"));
    assert.ok((await page.textContent(root)).includes("<img/src=x> $ _ \\input α"));
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth));
    assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(20, 24, 31)");
  };
  await page.selectOption("#strategy", "loop");
  assert.equal(await prove(HOSTILE), "NO");
  await assertTame("#proof");
  writeFileSync(join(folder, "proof.html"), readFileSync(await download("HTML")));
  await page.goto(pathToFileURL(join(folder, "proof.html")).href);
  await assertTame("main");
  await page.getByRole("button", { name: "Next" }).click();
  assert.match(await page.textContent("output"), /^2 of/);
});

test("a protocol is opened, edited, and its failing run stepped through on the ring", async () => {
  await page.selectOption("#examples", { label: "Dijkstra's K states" });
  await page.getByText("Read as a protocol").waitFor();
  assert.equal(await page.isVisible("#playground"), false);
  const edited = (await page.inputValue("#rules")).replace("K = 4", "K = 3");
  assert.equal(await prove(edited), "NO");
  assert.equal(await page.textContent("#proof > :first-child"), "Fails at size 5: livelock");

  const frame = page.locator("#proof .frame:not([hidden])");
  const shown = () => frame.locator(".bead").evaluateAll((beads) => beads.map((bead) => ({ value: Number(bead.textContent), classes: [...bead.classList] })));
  const frames = await page.locator("#proof .frame").count();
  const first = await shown();
  for (let step = 1, ring = first; step < frames; step++) {
    const canMove = ring.map(({ value }, at) => (value === ring.at(at - 1).value) === (at === 0));
    assert.deepEqual(ring.map(({ classes }) => classes.includes("enabled")), canMove);
    const mover = ring.findIndex(({ classes }) => classes.includes("redex"));
    assert.match(await frame.locator("figcaption").textContent(), new RegExp(`^process ${mover} by line ${mover === 0 ? 6 : 7}`));
    const next = ring.map(({ value }, at) => (at !== mover ? value : at === 0 ? (value + 1) % 3 : ring[at - 1].value));
    await page.getByRole("button", { name: "Next" }).click();
    ring = await shown();
    assert.deepEqual(ring.map(({ value }) => value), next);
  }
  assert.deepEqual((await shown()).map(({ value }) => value), first.map(({ value }) => value));
  writeFileSync(join(folder, "k.ring"), edited);
  assert.match(String(execFileSync(CYCTERM, ["check", join(folder, "k.ring"), await download("certificate")])), /^VALID: NO/);
  assert.match(readFileSync(await download("Coq proof"), "utf8"), /Theorem answer/);

  await page.fill("#size", "4");
  assert.equal(await prove(edited), "YES");
  assert.match(await page.textContent("#proof > :first-child"), /^Most moves to a legitimate ring: \d+/);
  await page.fill("#rules", edited.replace(" mod K", ""));
  await page.getByText("Line 6, column 33: 3 is out of the range").waitFor();
});

test("a protocol is asked about under another scheduler, and an empty answer has its warning", async () => {
  await page.selectOption("#examples", { label: "Colouring" });
  await page.getByText("scheduler central, fairness none").waitFor();
  await page.selectOption("#scheduler", "synchronous");
  await page.getByText("scheduler synchronous, fairness none").waitFor();
  assert.equal(await prove(await page.inputValue("#rules")), "NO");
  assert.match(await page.getAttribute("#link", "href"), /scheduler=synchronous/);
  assert.equal(await prove("var x: bool\nlegitimate: no enabled"), "YES");
  assert.match(await page.textContent("#proof > :first-child"), /^Warning: every ring is legitimate/);
});

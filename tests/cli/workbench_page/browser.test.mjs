// The workbench's page in headless Chromium. `.ci/workbench` runs this.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

const { OBLIK, CHROMIUM, TOOLS } = process.env;
const { chromium } = createRequire(join(TOOLS, "index.js"))("playwright-core");
const browser = await chromium.launch({
  executablePath: CHROMIUM,
  args: ["--disable-gpu", "--disable-quic"],
});
after(() => browser.close());

/** Opens the page on a folder that holds `files`, and the starter grammar as `g`. */
async function open(context, files, flags, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), "workbench-"));
  const path = (name) => join(folder, name);
  execFileSync(OBLIK, ["new", "g"], { cwd: folder, stdio: "ignore" });
  for (const [name, text] of Object.entries(files)) writeFileSync(path(name), text);
  const server = spawn(OBLIK, ["workbench", "--port", "0", ...flags.split(" ")], { cwd: folder });
  context.after(() => {
    server.kill();
    rmSync(folder, { recursive: true });
  });
  const [address] = `${await once(server.stderr, "data")}`.match(/http:\S+/);
  const page = await browser.newPage(options);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("request", (it) => it.url().startsWith(address) || faults.push(it.url()));
  await page.goto(address);
  const sees = (selector, hasText) =>
    page.locator(selector, { hasText }).first().waitFor({ state: "attached" });
  const close = async () => {
    await page.close();
    assert.deepEqual(faults, []);
  };
  return { page, path, sees, close };
}

test("the page glosses a text and follows edits", async (context) => {
  const files = { "corpus.txt": "Bird owl bird cats bird" };
  const { page, path, sees, close } = await open(context, files, "-g g --corpus corpus.txt");
  await page.keyboard.type("Cities walks birds");
  await sees("#verdict", "guessed");
  await sees("#explanation", "No word of the lexicon starts with `b`");
  await sees("#missing li:first-child", "bird3");
  await sees("#tests", /\d\d passed$/);

  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowLeft");
  await sees("#verdict", "known: 2 analyses");
  await page.keyboard.press("Home");
  await sees("#paradigm [aria-current=true]", "cities");
  assert.deepEqual(await page.locator("#picture text").allTextContents(), [
    "Citi",
    "city",
    "es",
    "PL",
  ]);

  await page.keyboard.press("End");
  const start = performance.now();
  appendFileSync(path("g/nouns.tsv"), "bird\tnouns\t\n");
  await sees(".token.known", "bird");
  context.diagnostic(`the page followed the edit in ${Math.round(performance.now() - start)} ms`);
  await sees("#missing li:first-child", "owl");

  const rules = readFileSync(path("g/main.rules"), "utf8");
  writeFileSync(path("g/main.rules"), rules.replace("verbs .", "vrebs ."));
  await sees("#broken", /last good version.*vrebs.*main\.rules:7/s);
  await page.keyboard.press("/");
  await page.keyboard.type(" unlocked");
  await sees(".token.known", "unlock");
  writeFileSync(path("g/main.rules"), rules);
  await sees("#broken:empty");

  appendFileSync(path("g/tests/words.tsv"), "dogs\tcat Pl\tyes\n");
  await sees("#tests", /failed.*words\.tsv:12/s);
  await close();
});

test("an unknown word shows the rule that blocks it", async (context) => {
  const files = {
    "a.lexc": "Multichar_Symbols +Gen\nLEXICON Root\nluku+Gen:luKun # ;",
    "a.twol": 'Alphabet l u k n K:v K:k ;\nRules\n"weak k" K:v <=> u _ u ;',
  };
  const { page, sees, close } = await open(context, files, "-g a.lexc -g a.twol");
  await page.fill("#input", "lukun");
  await sees("#explanation", "weak k");
  await sees("#picture .unknown", "kun");
  await page.fill("#input", "luvun");
  await sees("#picture text", /^v$/);
  await sees("#paradigm td", "luvun");
  await close();
});

test("markup stays text, in a narrow, dark, right-to-left page", async (context) => {
  const markup = "<img/src=x>";
  const files = {
    "g/nouns.tsv": `form\tgroup\tgloss\nספר\tnouns nounsSingular nounsTakingEs\t${markup}\n`,
  };
  const options = { colorScheme: "dark", viewport: { width: 360, height: 700 } };
  const { page, sees, close } = await open(context, files, "-g g", options);
  await page.fill("#input", `ספר ${markup} ספר`);
  await sees(".token .gloss", markup);
  await sees("#picture text", markup);
  assert.equal(await page.locator("main img").count(), 0);
  const [first, second] = await Promise.all(
    [0, 1].map((at) => page.locator(".token").nth(at).boundingBox()),
  );
  assert.ok(first.x > second.x);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.match(
    await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor),
    /^rgb\(\d\d, /,
  );
  await close();
});

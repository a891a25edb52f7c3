// The package in Chromium: as it is, and in an app built with Vite.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import polylisp from "polylisp/vite";
import { build, createServer } from "vite";
import { openBrowser, serve } from "./support/browser.js";
import { PACKAGE, project } from "./support/folder.js";
import { EVALUATING, EVAL_RESULT, FIVE, FIVE_RESULT, USES_EVAL, USES_FIVE } from "./support/programs.js";

const browser = await openBrowser();
after(() => browser.close());

function app(source, files) {
  const page = '<!doctype html><script type="module" src="/main.js"></script>';
  const main = `${source}document.title = result;`;
  const root = project({ ...FIVE, ...EVALUATING, ...files, "index.html": page, "main.js": main });
  return { root, configFile: false, logLevel: "silent", plugins: [polylisp()], build: { sourcemap: true } };
}

/** The title that a page gives itself, or its first error. */
async function titleOf(url) {
  const page = await browser.newPage();
  const failed = page.waitForEvent("pageerror").then(String, String);
  await page.goto(url);
  const titled = page.waitForFunction(() => document.title).then((title) => title.jsonValue(), String);
  return Promise.race([failed, titled]).finally(() => page.close());
}

async function titleOfBuilt(config, headers) {
  await build(config);
  const site = await serve({}, { folder: join(config.root, "dist"), headers });
  return titleOf(site.url).finally(site.close);
}

test("the package works with no bundler, and macros leave the page's globals alone", async (context) => {
  const site = await serve();
  context.after(site.close);
  const page = await browser.newPage();
  await page.goto(site.url);
  const found = await page.evaluate(async () => {
    const { compile, run } = await import("/polylisp/src/browser.js");
    const before = Object.keys(window).length;
    const { code } = compile("(define-macro m (x) (last (list 1 (* 2 x)))) (print (m 21))", { lang: "dax" });
    const deep = compile(`${"(+ 1 ".repeat(1000)}0${")".repeat(1000)}`, { lang: "shen" });
    const added = Object.keys(window).length - before;
    const { twice } = await run("(define twice X -> (eval [* 2 X]))", { lang: "shen" });
    return [code.includes("42"), deep.diagnostics, added, twice(4)];
  });
  assert.deepEqual(found, [true, [], 0, 8]);
});

test("a Vite app in five languages runs under a policy that forbids eval", async () => {
  const config = app(USES_FIVE);
  assert.equal(await titleOfBuilt(config, { "content-security-policy": "default-src 'self'" }), FIVE_RESULT);
  const assets = join(config.root, "dist/assets");
  const files = readdirSync(assets);
  assert.ok(!files.some((file) => file.endsWith(".wasm")));
  const map = JSON.parse(readFileSync(join(assets, files.find((file) => file.endsWith(".map")))));
  assert.ok(map.sourcesContent.includes(FIVE["b.dax"]));
});

test("a Vite app that calls eval gets the compiler", async () => {
  assert.equal(await titleOfBuilt(app(USES_EVAL)), EVAL_RESULT);
});

test("Vite's development server does the same", async (context) => {
  const config = app(`${USES_EVAL}import text from "./h.dax?raw";\nif (!text.startsWith("(define")) throw text;\n`);
  const server = await createServer({ ...config, server: { host: "127.0.0.1", port: 0, fs: { allow: [config.root, PACKAGE] } } });
  context.after(() => server.close());
  await server.listen();
  assert.equal(await titleOf(server.resolvedUrls.local[0]), EVAL_RESULT);
});

test("Vite reports an error as its own", async () => {
  const failure = await build(app('import "./x.dax";', { "x.dax": "\n  (print" })).catch((error) => error);
  const [{ message, loc, frame }] = failure.errors;
  assert.match(message, /this `\(` is never closed/);
  assert.deepEqual([loc.line, loc.column], [2, 2]);
  assert.match(frame, /2 \| {3}\(print/);
});

test("the Pocket and JSON Lisp APIs work in a Vite app, which gets only the small compiler", async () => {
  const config = app(`import { interpret } from "polylisp/json";
    import { PocketLisp } from "polylisp/pocket";
    import { literals, runtime, utils } from "polylisp/pocket/stdlib";
    let result = interpret('["map", "f", ["list", 4]]', { f: Math.sqrt });
    await new PocketLisp({ globals: runtime, utils, stdout: (value) => (result += " " + value) }, literals).execute("(print (+ 0.1 0.2) (typeof 1/2))");
  `);
  assert.equal(await titleOfBuilt(config), "2 0.3 Fraction");
  assert.match(readdirSync(join(config.root, "dist/assets")).filter((file) => file.endsWith(".wasm")).join(), /^hosted[^,]*$/);
});

test("all that a page downloads for Shen is under 400 KB gzipped", async (context) => {
  const site = await serve();
  context.after(site.close);
  const page = await browser.newPage();
  await page.goto(site.url);
  const paths = [];
  page.on("request", (request) => paths.push(new URL(request.url()).pathname));
  await page.evaluate(async () => (await (await import("/polylisp/src/shen/index.js")).default()).exec("(tc +) (map (+ 1) [1])"));
  const files = paths.filter((path) => path.startsWith("/polylisp/")).map((path) => path.replace("/polylisp", PACKAGE));
  const size = files.reduce((sum, file) => sum + gzipSync(readFileSync(file), { level: 9 }).length, 0);
  context.diagnostic(`${size} bytes in ${files.length} files`);
  assert.ok(files.some((file) => file.endsWith(".wasm")) && size < 400_000, `${size} bytes`);
});

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { openBrowser, serve } from "../../npm/tests/support/browser.js";

const site = await serve({}, { folder: join(import.meta.dirname, "../dist") });
const browser = await openBrowser();
after(() => (site.close(), browser.close()));

async function visit(url = site.url, options = {}) {
  const page = await browser.newPage(options);
  await page.goto(url);
  return page;
}

const page = await visit();

async function write(lang, source) {
  await page.selectOption("#language", lang);
  await page.click("#source .cm-content");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
}

/** Runs the program to its end, and gives how it ended and what it printed. */
async function run(on = page) {
  await on.evaluate(() => (document.querySelector("#status").textContent = ""));
  await on.click("#run");
  const status = await on.locator("#status", { hasText: /Finished|Failed/ }).textContent();
  return [status.split(" ")[0], await on.textContent("#output")];
}

const LANGUAGES = {
  hcl: ["(def answer (* 6 7)) (console.log {value [answer]})", "{ value: [ 42 ] }\n"],
  dax: ["(define-macro six () 6) (define answer (eval (list '* (six) 7))) (print answer)", "42\n"],
  shen: ['(define answer -> (* 6 7)) (output "~A" [(answer)])', "[42]"],
  pocket: ["(def answer (* 6 7)) (print answer)", "42\n"],
  json: ['["def", "answer", ["*", 6, 7]] ["print", "answer"]', "42\n"],
};

for (const [lang, [source, expected]] of Object.entries(LANGUAGES)) {
  test(`${lang}: the examples run, and so does a new program, whose JavaScript is shown`, async () => {
    await page.selectOption("#language", lang);
    const examples = await page.locator("#example option:not([hidden])").allTextContents();
    assert.ok(examples.length >= 2);
    for (const example of examples) {
      await page.selectOption("#example", example);
      const [status, output] = await run();
      assert.deepEqual([status, output !== ""], ["Finished", true], `${example}: ${output}`);
    }
    await write(lang, source);
    await page.locator("#javascript:not(.stale)", { hasText: /(const|let|var|function) answer\b/ }).waitFor();
    assert.deepEqual(await run(), ["Finished", expected]);
  });
}

test("errors are marked in the source", async () => {
  await write("hcl", '"😀" (console.log (if))');
  const marks = page.locator(".cm-lintRange-error");
  await marks.first().waitFor();
  assert.equal((await marks.allTextContents()).join(""), "(if)");
  assert.match(await page.textContent("#problem"), /^1:18: /);

  await write("dax", '(print 1)\n(error "boom")');
  await page.locator("#problem").waitFor({ state: "hidden" });
  const [status, output] = await run();
  assert.equal(status, "Failed");
  assert.match(output, /^1\nerror: boom\n --> main\.dax:2:1/);
  assert.equal(await page.textContent("#problem"), "2:1: boom");
});

test("Stop ends an endless loop, however much it prints", async () => {
  await write("hcl", '(while true (console.log "again"))');
  await page.click("#run");
  await page.locator("#output", { hasText: "The rest of the output is not shown" }).waitFor();
  await page.click("#stop");
  assert.equal(await page.textContent("#status"), "Stopped");
  await write("hcl", '(setTimeout (# () (console.log "later")) 50)');
  assert.deepEqual(await run(), ["Finished", "later\n"]);
});

test("an endless macro does not stop the compiler for good", async () => {
  await write("dax", "(define-macro spin () (while true)) (spin)");
  await page.locator("#problem", { hasText: "did not finish in time" }).waitFor();
  await write("dax", "(define recovered 1)");
  await page.locator("#javascript:not(.stale)", { hasText: "recovered" }).waitFor();
});

test("a program has no page and no origin, and its output is text", async () => {
  await write("hcl", '(console.log (typeof globalThis.document) self.origin "<b>bold</b>")');
  assert.deepEqual(await run(), ["Finished", "undefined null <b>bold</b>\n"]);
  assert.equal(await page.locator("#output b").count(), 0);
});

test("a program cannot reach another site", async (context) => {
  const other = await serve({ "/data": "text" }, { headers: { "access-control-allow-origin": "*" } });
  context.after(other.close);
  await write("hcl", `((get (fetch "${other.url}data") "then") (# () (console.log "reached")) (# () (console.log "refused")))
    (setTimeout (# () null) 500)`);
  assert.deepEqual(await run(), ["Finished", "refused\n"]);
});

test("a link carries the program to a phone, where it waits for Run", async () => {
  await write("pocket", '(print "héllo 😀" (+ 1/2 1/3))');
  const before = page.url();
  await page.click("#share");
  await page.waitForURL((url) => url.href !== before && url.hash.startsWith("#pocket/"));
  const phone = await visit(page.url(), { viewport: { width: 375, height: 700 } });
  await phone.locator("#source", { hasText: "héllo" }).waitFor();
  assert.equal(await phone.textContent("#output"), "");
  assert.deepEqual(await run(phone), ["Finished", "héllo 😀 5/6\n"]);
  await phone.click("nav >> text=JavaScript");
  await phone.locator("#javascript", { hasText: "héllo" }).waitFor();
  assert.equal(await phone.evaluate(() => document.documentElement.scrollWidth), 375);

  await phone.goto(page.url().slice(0, -8));
  await phone.locator("#output", { hasText: "This link is damaged" }).waitFor({ state: "attached" });
});

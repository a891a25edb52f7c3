import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import shen, { backend, frontend, kernel } from "polylisp/shen";
import { openBrowser, serve } from "./support/browser.js";

const s = Symbol.for;

test("the three layers make an environment, and the first evaluates KLambda", async () => {
  const $ = backend({ port: "layered" });
  assert.equal($.evalKl([s("value"), s("*port*")]), "layered");
  assert.equal($.exec, undefined);
  assert.equal(await frontend(kernel($)), $);
  assert.equal(await $.exec("(port)"), "layered");
  await assert.rejects(kernel({}), /not an environment/);
});

test("a function that Shen gives is plain, curried, and waits", async () => {
  const $ = await shen();
  const add = await $.exec("(/. A B (+ A B))");
  assert.deepEqual([add(1, 2), add(1)(2)], [3, 3]);
  const slow = await $.exec("(/. A (do (js.sleep 1) A))");
  assert.equal(await slow(4), 4);
});

test("recursion goes deeper than the default stack", async () => {
  const $ = await shen();
  assert.equal(await $.exec("(define depth 0 -> 0 N -> (+ 1 (depth (- N 1)))) (depth 200000)"), 200000);
});

test("an argument of an inline rule can wait, and sees the variables around it", async () => {
  const $ = await shen();
  $.inline("twice", "Number", ["Number"], (n) => ({ type: "BinaryExpression", operator: "*", left: n, right: { type: "Literal", value: 2 } }));
  assert.equal(await $.exec("(define f X -> (twice (do (js.sleep 1) (twice X)))) (f 5)"), 20);
  await assert.rejects($.exec("(f pear)"), /pear is not a number/);
  assert.throws(() => $.inline("bad", "Teapot", [], () => null), /Teapot/);
});

test("a browser's functions say that they need one", async () => {
  await assert.rejects((await shen()).exec("(web.window)"), /only in a browser/);
});

describe("in a browser", () => {
  let browser, site, page;

  before(async () => {
    site = await serve({
      "/a.txt": "apple",
      "/b.json": '{ "n": 7 }',
      "/lib/area.shen": "(define area W H -> (* W H))",
    });
    browser = await openBrowser();
    page = await browser.newPage();
    page.on("dialog", (dialog) => (dialog.message() === "yes?" ? dialog.accept() : dialog.dismiss()));
    await page.goto(site.url);
    await page.evaluate(async () => {
      globalThis.$ = await (await import("/polylisp/src/shen/index.js")).default({ homeDirectory: "lib/" });
    });
  });

  after(async () => {
    await browser?.close();
    site?.close();
  });

  const shown = (text) => page.evaluate(async (text) => globalThis.$.show(await globalThis.$.exec(text)), text);

  test("load and open go over HTTP", async () => {
    assert.equal(await shown('(load "area.shen") [(area 3 4) (read-byte (open "/a.txt" in))]'), "[12 97]");
    await assert.rejects(shown('(load "absent.shen")'), /cannot open lib\/absent.shen: status 404/);
  });

  test("web.*", async () => {
    assert.equal(await shown('[(web.btoa "hi") (web.atob "aGk=") (web.confirm? "yes?") (web.confirm? "no?")]'), '["aGk=" "hi" true false]');
    assert.equal(await shown('[(web.fetch-text "a.txt") (web.fetch-text* ["a.txt" "a.txt"])]'), '["apple" ["apple" "apple"]]');
    assert.equal(await shown('(map (/. O (. O "n")) [(web.fetch-json "b.json") | (web.fetch-json* ["b.json"])])'), "[7 7]");
    assert.match(await shown('(trap-error (web.fetch-text "absent") (fn error-to-string))'), /404/);
    const same = '(map (/. X (. X "constructor" "name")) [(web.document) (web.navigator) (web.self) (web.window)])';
    assert.equal(await shown(same), '["HTMLDocument" "Navigator" "Window" "Window"]');
    assert.equal(await shown('(. (web.Worker) "name")'), '"Worker"');
  });

  test("dom.*", async () => {
    await shown(`
      (set list (dom.build [ul [@id "fruit"] [li "<fig>"] [li [@class ripe] 2]]))
      (dom.append (dom.query "body") (value list))
      (dom.prepend (value list) (dom.build [li "first"]))
      (dom.replace (dom.query ".ripe") (dom.build [li [button [!click (/. E (do (js.sleep 1) (dom.remove (. E "target"))))] "go"]]))`);
    assert.equal(await page.innerHTML("body"), '<ul id="fruit"><li>first</li><li>&lt;fig&gt;</li><li><button>go</button></li></ul>');
    await page.click("button");
    await page.waitForSelector("button", { state: "detached" });
    assert.equal(await shown('[(map (/. N (. N "textContent")) (dom.query* "li")) (dom.query "p")]'), '[["first" "<fig>" ""] []]');
    assert.equal(await shown("(js.new (js.Promise) [(/. Done (dom.onready (freeze (Done ready))))])"), "ready");
  });

  test("local-storage.*", async () => {
    const survey = '[(local-storage.has? "k") (local-storage.get "k")]';
    assert.equal(await shown(`[(local-storage.set "k" 5) ${survey} (local-storage.remove "k") ${survey}]`), '[5 [true "5"] [] [false []]]');
    assert.equal(await shown(`(local-storage.set "k" "v") (local-storage.clear) ${survey}`), "[false []]");
  });
});

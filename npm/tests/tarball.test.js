// What `npm pack` makes, installed in an empty folder.

import assert from "node:assert/strict";
import { cpSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { parseCases } from "./support/cases.js";
import { PACKAGE, execute, node, printed, project } from "./support/folder.js";

const DEVELOPMENT = join(PACKAGE, "../node_modules");
const home = project({ "package.json": '{ "type": "module" }', "hello.dax": '(print "hello")' }, null);
const installed = join(home, "node_modules/polylisp");

async function npm(cwd, ...words) {
  const { status, stdout, stderr } = await execute(cwd, "npm", words);
  assert.equal(status, 0, stderr);
  return stdout.trim();
}

const tarball = await npm(PACKAGE, "pack", "--ignore-scripts", "--silent", "--pack-destination", home);
await npm(home, "install", "--prefer-offline", "--no-audit", "--no-fund", "--ignore-scripts", `./${tarball}`);

test("the command is installed", async () => {
  assert.deepEqual(await execute(home, join(home, "node_modules/.bin/polylisp"), ["run", "hello.dax"]), printed("hello\n"));
});

test("CommonJS can require what the originals' users did", async () => {
  const script = `const { plNumber } = require("polylisp/pocket/stdlib");
    new (require("polylisp/pocket").PocketLisp)({ globals: { n: plNumber(require("polylisp/json").interpret('["+", 1, 2]')) } }).execute("(print n)")`;
  assert.equal((await node(home, "--eval", script)).stdout, "3\n");
});

test("TypeScript that uses every entry point type-checks", async () => {
  const folder = join(import.meta.dirname, "types");
  const sources = readdirSync(folder);
  const text = sources.map((source) => readFileSync(join(folder, source), "utf8")).join("");
  const entries = Object.keys(JSON.parse(readFileSync(join(installed, "package.json"))).exports);
  const isUnused = (entry) => entry !== "./package.json" && !text.includes(`"polylisp${entry.slice(1)}"`);
  assert.deepEqual(entries.filter(isUnused), []);

  cpSync(folder, home, { recursive: true });
  for (const name of ["vite", "esbuild", "@types"]) symlinkSync(join(DEVELOPMENT, name), join(home, "node_modules", name));
  const options = "--strict --noEmit --skipLibCheck --module nodenext --target es2022".split(" ");
  assert.deepEqual(await node(home, join(DEVELOPMENT, "typescript/bin/tsc"), ...options, ...sources), printed(""));
});

const lines = (text = "") => text.split("\n").filter((line) => line.trim());

async function check({ program, stdout, contains, error, stdin, args = "", ...others }) {
  const files = Object.entries(others).filter(([key]) => key.startsWith("file "));
  const folder = project({ "main.mjs": program, ...Object.fromEntries(files.map(([key, text]) => [key.slice(5), text])) }, null);
  symlinkSync(join(home, "node_modules"), join(folder, "node_modules"));
  const done = await execute(folder, process.execPath, [...(args.match(/\S+/g) ?? []), "main.mjs"], stdin);

  assert.ok(stdout ?? contains ?? error, "the case expects nothing");
  assert.equal(done.status !== 0, error !== undefined, done.stderr);
  for (const wanted of lines(error)) assert.ok(done.stderr.includes(wanted), done.stderr);
  if (stdout !== undefined) assert.equal(done.stdout.replace(/\n+$/, ""), stdout.replace(/\n+$/, ""));
  let position = 0;
  for (const wanted of lines(contains)) {
    position = done.stdout.indexOf(wanted, position);
    assert.notEqual(position, -1, `${wanted} is not in ${done.stdout}`);
    position += wanted.length;
  }
}

for (const file of readdirSync(join(import.meta.dirname, "cases"))) {
  describe(file, { concurrency: 2 }, () => {
    const text = readFileSync(join(import.meta.dirname, "cases", file), "utf8");
    for (const { name, sections } of parseCases(text)) test(name, () => check(sections));
  });
}

// Runs every JavaScript example of the pages about the package. One prints the `output` block that
// follows it, and otherwise nothing.

import assert from "node:assert/strict";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { PACKAGE, node, printed, project } from "./support/folder.js";

const PAGES = ["README.md", ...["javascript-api", "shen-api", "pocket-api", "json-api", "migrating"].map((name) => `../docs/${name}.md`)];
const EXAMPLE = /^```js\n([^]*?)^```\n(?:\n```output\n([^]*?)^```)?/gm;

/** What the examples name. */
const FILES = { "main.js": 'import "./hello.dax";', "hello.dax": '(print "hello")' };

for (const page of PAGES) {
  describe(page, { concurrency: 2 }, () => {
    const text = readFileSync(join(PACKAGE, page), "utf8");
    const examples = [...text.matchAll(EXAMPLE)];
    assert.ok(examples.length > 0);
    for (const { 1: code, 2: output = "", index } of examples) {
      test(`line ${text.slice(0, index).split("\n").length}`, async () => {
        const folder = project({ ...FILES, "example.mjs": code });
        symlinkSync(join(PACKAGE, "../node_modules/esbuild"), join(folder, "node_modules/esbuild"));
        assert.deepEqual(await node(folder, "example.mjs"), printed(output));
      });
    }
  });
}

// Usage: node pocket-lisp.js FILE
// Runs a program on the published Pocket Lisp interpreter, which has no command line.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { PocketLisp } = require("pocket-lisp");
const { literals, runtime, utils } = require("pocket-lisp-stdlib");

const stdout = (/** @type {unknown} */ value) => console.log(`${value}`);
await new PocketLisp({ globals: runtime, utils, stdout }, literals).execute(readFileSync(process.argv[2], "utf8"));

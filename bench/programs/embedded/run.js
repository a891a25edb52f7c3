// Usage: node run.js FILE
// Runs a Pocket or JSON Lisp program through the npm package's API for its language.

import { readFileSync } from "node:fs";

const source = readFileSync(process.argv[2], "utf8");
if (process.argv[2].endsWith(".pocket")) {
  const { PocketLisp } = await import("../../../npm/src/pocket/index.js");
  const { literals, runtime, utils } = await import("../../../npm/src/pocket/stdlib/index.js");
  await new PocketLisp({ globals: runtime, utils }, literals).execute(source);
} else {
  (await import("../../../npm/src/json/index.js")).interpret(source);
}

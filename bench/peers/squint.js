// Usage: node squint.js FILE
// Prints a program as Squint compiles it, ready to run from any folder.

import { readFileSync } from "node:fs";

// Named by a variable, so that the type checker leaves its generated code alone.
const SQUINT = "squint-cljs";
const { compileString } = await import(SQUINT);
const code = compileString(readFileSync(process.argv[2], "utf8"));
console.log(code.replace(`${SQUINT}/core.js`, import.meta.resolve(`${SQUINT}/core.js`)));

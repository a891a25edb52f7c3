// A worker either compiles again and again, or runs one program.

import { console } from "../../../crates/engine/runtime/embedded/console.js";
import { inspect } from "../../../crates/engine/runtime/embedded/inspect.js";
import { Session } from "../../../npm/src/compiler/whole.js";
import { once } from "../../../npm/src/languages.js";
import { Program } from "../../../npm/src/program.js";
import { print } from "./print.js";
import { countTimers } from "./timers.js";

/** @typedef {{ lang: string, path: string, source: string }} Source */

const post = postMessage.bind(globalThis);

/** @param {Source & { hasRuntime: boolean }} request */
function compile({ hasRuntime, ...file }) {
  const runtime = `./polylisp-${file.lang}.mjs`;
  const request = { ...file, linkage: hasRuntime ? "inline" : "file", runtime, isBare: true };
  const { value, diagnostics } = once({}, (session) => session.attempt("compile", request));
  post({ compiled: { code: value?.code, diagnostics } });
}

/** @param {Source} file */
async function run({ lang, path, source }) {
  const terminal = { write: (/** @type {string} */ text, stream = 1) => print(stream, text), inspect };
  Object.assign(globalThis, { console, global: globalThis, [Symbol.for("polylisp.console")]: terminal });
  Error.stackTraceLimit = 32;
  const timersDone = countTimers();
  const program = new Program(new Session(), {
    importModule(specifier) {
      throw new Error(`cannot import ${specifier}: the playground has no modules`);
    },
  });
  const fail = (/** @type {unknown} */ thrown) => post({ failed: program.diagnose(thrown) });
  addEventListener("error", (event) => (event.preventDefault(), fail(event.error)));
  addEventListener("unhandledrejection", (event) => (event.preventDefault(), fail(event.reason)));
  try {
    const started = performance.now();
    await program.run(lang, path, source);
    await timersDone();
    post({ finished: { time: performance.now() - started } });
  } catch (thrown) {
    fail(thrown);
  }
}

addEventListener("message", ({ data }) => (data.run ? run(data.run) : compile(data.compile)));

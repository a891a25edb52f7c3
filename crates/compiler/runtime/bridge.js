/* exported connect */

/**
 * The JavaScript end of the conversation between a program and the compiler, the same on every
 * engine. All messages are JSON text.
 *
 * @typedef {import("../../dialect/runtime/compiler.js").Chunk} Chunk
 * @typedef {import("../../dialect/runtime/compiler.js").Compiler} Compiler
 * @typedef {object} Engine
 * @property {(request: string) => string} send Asks the compiler, and blocks until it answers.
 * @property {(name: string, code: string) => any} evaluate Runs a script under a name for traces.
 * @property {(compiler: Compiler) => void} [publish] Takes the compiler in place of the global.
 */

/**
 * Makes `$compiler()` work, and gives the function that handles the compiler's messages.
 * @param {Engine} engine
 * @returns {(message: string) => string | Promise<string>}
 */
function connect({ send, evaluate, publish }) {
  const { parse, stringify } = JSON;
  /** @type {Record<string, Record<string, any>>} */
  const runtimes = Object.create(null);

  /** @param {unknown[]} request */
  function ask(...request) {
    const { value, error, report } = parse(send(stringify(request)));
    if (error === undefined) return value;
    throw Object.defineProperty(new Error(error), Symbol.for("polylisp.report"), { value: report });
  }

  /** @param {string} language @param {string[]} names */
  function link(language, names) {
    // Linked code belongs to this compiler, whichever one is the global.
    const runtime = (runtimes[language] ??= { __proto__: null, $compilerIfAny: () => compiler });
    const missing = names.filter((name) => !(name in runtime));
    if (missing.length > 0) {
      const { name, code } = ask("link", language, missing, Object.keys(runtime));
      Object.assign(runtime, evaluate(name, code)(runtime));
    }
    return runtime;
  }

  /** @param {Chunk} chunk @param {unknown[]} parameters */
  function run({ name, language, helpers, code }, ...parameters) {
    return evaluate(name, code)(link(language, helpers), parameters);
  }

  /** @param {string} language @param {unknown} message */
  const request = (language, message) => ask("serve", language, message);
  const compiler = { request, run, link };
  if (publish) publish(compiler);
  else Object.defineProperty(globalThis, Symbol.for("polylisp"), { value: compiler });

  /** @param {unknown} value */
  const returned = (value) => stringify({ value });

  return (message) => {
    const { chunk, awaits, language, helper, argument } = parse(message);
    try {
      if (chunk) {
        const value = run(chunk);
        return awaits ? value.then(() => "{}", threw) : "{}";
      }
      const value = link(language, [helper])[helper](argument);
      return value instanceof Promise ? value.then(returned).catch(threw) : returned(value);
    } catch (thrown) {
      return threw(thrown);
    }
  };
}

/**
 * Describes anything that a program can throw, as the reply that `Fault::Threw` is read from.
 * @param {any} thrown
 */
function threw(thrown) {
  const report = { name: "", message: "", stack: "", report: undefined };
  try {
    if (thrown instanceof Error) {
      report.name = String(thrown.name);
      report.message = String(thrown.message);
      report.stack = String(thrown.stack ?? "");
      report.report = Reflect.get(thrown, Symbol.for("polylisp.report"));
    } else {
      report.message = (typeof thrown === "object" && JSON.stringify(thrown)) || String(thrown);
    }
  } catch {
    report.message ||= "a value that cannot be shown";
  }
  return JSON.stringify({ threw: report });
}

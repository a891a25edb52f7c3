// The two places where a compiler has JavaScript run: the program's, and that of macros.

import { TOO_SLOW } from "./machine.js";
import { nodeModule } from "./platform.js";

/**
 * @typedef {string | Promise<string>} Reply
 * @typedef {object} Realm
 * @property {(code: string) => any} evaluate Gives the value of a script.
 * @property {(work: () => Reply) => Reply} outermost Runs an exchange that no other is waiting on.
 */

/** How long a macro may run, in milliseconds, as on the native compiler. */
const MACRO_TIME = 5000;

/** What a macro has of Node, beyond the language and `require`. */
const MACRO_GLOBALS = `Buffer TextDecoder TextEncoder URL clearInterval clearTimeout console
  performance process setInterval setTimeout structuredClone`.split(/\s+/);

/** Runs in the macros' context, whose own microtasks are done when it returns. */
const CALLER = `{
  const call = globalThis[Symbol.for("polylisp.call")];
  call.reply = call.work();
  call.reply.then?.((text) => (call.reply = text));
}`;

/** @param {string} code */
const evaluateHere = (code) => globalThis.eval(code);

/** @param {string} path A file, which need not exist. */
export function requireFrom(path) {
  return nodeModule("module")?.createRequire(nodeModule("path")?.resolve(path) ?? path);
}

/**
 * The caller's own realm. In Node, `import()` in its code starts from the file `base`.
 * @param {string} base @returns {Realm}
 */
export function programRealm(base) {
  const [Module, paths] = [nodeModule("module")?.Module, nodeModule("path")];
  const realm = { evaluate: evaluateHere, outermost: (/** @type {() => Reply} */ work) => work() };
  if (!Module || !paths) return realm;
  /** @type {any} */
  const module = new Module(paths.resolve(base));
  module._compile("exports.evaluate = (code) => (0, eval)(code); //# sourceURL=polylisp:eval", module.id);
  return { ...realm, evaluate: module.exports.evaluate };
}

/**
 * A realm whose globals are its own, so that compiling leaves the caller's alone.
 * @param {string} base @returns {Realm}
 */
export function macroRealm(base) {
  const vm = nodeModule("vm");
  return vm ? timedContext(vm, base) : overlay();
}

/** @param {typeof import("node:vm")} vm @param {string} base @returns {Realm} */
function timedContext(vm, base) {
  /** @type {{ work?: () => Reply, reply: Reply }} */
  const call = { reply: "" };
  const globals = Object.fromEntries(MACRO_GLOBALS.map((name) => [name, Reflect.get(globalThis, name)]));
  Object.assign(globals, { require: requireFrom(base), [Symbol.for("polylisp.call")]: call });
  const context = vm.createContext(globals, { microtaskMode: "afterEvaluate" });
  const caller = new vm.Script(CALLER);
  return {
    evaluate: vm.runInContext("globalThis.global = globalThis; eval", context),
    outermost(work) {
      call.work = work;
      try {
        caller.runInContext(context, { timeout: MACRO_TIME });
      } catch (/** @type {any} */ error) {
        throw error?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? TOO_SLOW : error;
      }
      return call.reply;
    },
  };
}

/** A worker can make no second realm, so what is put on `globalThis` is kept aside. @returns {Realm} */
function overlay() {
  const own = Object.create(null);
  own.globalThis = own.global = new Proxy(own, {
    has: (_, key) => key in own || key in globalThis,
    get: (_, key) => Reflect.get(key in own ? own : globalThis, key),
  });
  const evaluate = evaluateHere("(function () { with (arguments[0]) return eval(arguments[1]); })");
  return { evaluate: (code) => evaluate(own, code), outermost: (work) => work() };
}

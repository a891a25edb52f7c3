// What Rust calls, and the globals. Every start parses this file, so the rest is loaded lazily.
import { connect, threw } from "./bridge.js";
import {
  attempt,
  finish,
  handedOn,
  idle,
  loop,
  runMicrotasks,
  runUntil,
  uncaught,
} from "./loop.js";
import { isSandboxed, lazy, native } from "./native.js";

const { parse } = JSON;
const { defineProperty } = Object;
const DONE = "{}";

Error.stackTraceLimit = 32;

/** @param {string | symbol} name @param {unknown} value */
function define(name, value) {
  defineProperty(globalThis, name, { value, writable: true, configurable: true });
  return value;
}

/** @param {string} module @param {string[]} names */
function offer(module, ...names) {
  for (const name of names) {
    const get = () => define(name, lazy(module)[name]);
    defineProperty(globalThis, name, { get, set: (it) => define(name, it), configurable: true });
  }
}

define("global", globalThis);
offer("console", "console");
offer("timers", "setTimeout", "setInterval", "setImmediate");
offer("timers", "clearTimeout", "clearInterval", "clearImmediate");
offer("encoding", "TextEncoder", "TextDecoder");
offer("buffer", "Buffer");
if (!isSandboxed) {
  offer("process", "process");
  offer("commonjs", "require");
}
define(Symbol.for("polylisp.timed"), native.timed);
define(Symbol.for("polylisp.console"), {
  write: (/** @type {string} */ text, fd = 1) => void native.print(fd, text),
  inspect: (/** @type {unknown[]} */ ...given) => lazy("inspect").inspect(...given),
});

const handleBridge = connect(native);

/** @param {() => Promise<unknown> | void} run */
function runTopLevel(run) {
  /** @param {unknown} error */
  function fail(error) {
    handedOn.add(error);
    uncaught(error);
    return DONE;
  }
  /** @type {string | Promise<string>} */
  let reply = DONE;
  attempt(() => (reply = run()?.then(() => DONE, fail) ?? DONE));
  return reply;
}

/** @type {Record<string, (...parameters: any[]) => string | Promise<string> | void>} */
const commands = {
  main: (path, unit) => runTopLevel(() => lazy("commonjs").runMain(path, unit)),
  script: (path, text) => runTopLevel(() => lazy("commonjs").runScript(path, text)),
  idle,
  finish,
  exit: (status) => loop.exit(status),
};

/** @param {string} message */
function handle(message) {
  if (message[0] !== "[") return handleBridge(message);
  const parts = parse(message);
  return commands[parts[0]](parts[1], parts[2]) ?? DONE;
}

/**
 * Gives the reply, or nothing if it is a promise that cannot be waited for.
 * @param {string} message @param {boolean} isNested
 */
export function exchange(message, isNested) {
  try {
    const reply = handle(message);
    if (typeof reply === "string") {
      if (!isNested) runMicrotasks();
      return reply;
    }
    // Node could not wait here, and a program must mean the same on both engines.
    if (isNested) return undefined;
    /** @type {string | undefined} */
    let text;
    reply.then((settled) => (text = settled));
    runUntil(() => text !== undefined);
    return text;
  } catch (error) {
    return threw(error);
  }
}

/** @param {unknown[]} given */
export const resolveImport = (...given) => lazy("esm").resolve(...given);

/** @param {string} name */
export const loadImport = (name) => lazy("esm").load(name);

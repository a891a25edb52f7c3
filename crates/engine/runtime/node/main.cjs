// Takes the compiler's messages, and makes Node look as if it had been started on the program.
"use strict";
const { builtinModules, isBuiltin } = require("node:module");
const vm = require("node:vm");
const { read, write } = require("./channel.cjs");
const modules = require("./modules.cjs");
const output = require("./output.cjs");

/** @typedef {typeof import("../embedded/bridge.js")} Bridge */

const { parse, stringify } = JSON;
const { nextTick } = process;
const { setImmediate } = globalThis;
const settled = Promise.resolve();
const DONE = "{}";

/** @type {Bridge["threw"]} */
let threw;
/** @type {ReturnType<Bridge["connect"]>} */
let handleBridge;
/** The reply that the compiler is waiting for, if that is a promise. @type {unknown} */
let awaited;
let isInteractive = false;
let isFinishing = false;
/** How many exchanges are open. JavaScript only ever runs inside one. */
let depth = 1;
let isTimed = false;
let macroTime = 0;

/** @type {Record<string, (...parameters: any[]) => string | Promise<string>>} */
const commands = {
  main: (path, unit, importsOthers) => guard(() => modules.runMain(path, unit, importsOthers)),
  script: (path, text) => guard(() => modules.runScript(path, text)),
  interactive,
  idle,
  finish() {
    isFinishing = true;
    return new Promise(() => {});
  },
  exit: (status) => process.exit(status ?? process.exitCode),
};

/** @param {string} message */
function handle(message) {
  if (message[0] !== "[") return handleBridge(message);
  const [name, ...parameters] = parse(message);
  return commands[name](...parameters);
}

/**
 * Tells the compiler that all but the outer `kept` exchanges were cut short, and drops what it
 * had sent for them. The line break ends any frame that was half written.
 * @param {"I" | "T"} why @param {number} kept
 */
function rewind(why, kept) {
  write(`\n${why}${kept}`);
  while (read() !== "R");
  depth = Math.max(kept, 1);
  isTimed = false;
}

/** Takes one outermost message. */
function next() {
  const message = read().slice(1);
  const reply = isInteractive ? breakable(() => handle(message)) : handle(message);
  if (reply === undefined) return interrupt();
  if (typeof reply === "string") return answer(reply);
  awaited = reply;
  reply.then((text) => awaited === reply && answer(text));
}

/**
 * Ends the outermost exchange. Microtasks run before that, and timers do not.
 * @param {() => void} tell
 */
function conclude(tell) {
  awaited = undefined;
  const proceed = () => (tell(), next());
  // `breakable` runs ticks, and the next message must not be taken inside it.
  if (isInteractive) setImmediate(proceed);
  else settled.then(() => nextTick(proceed));
}

/** @param {string} reply */
const answer = (reply) => conclude(() => write("V" + reply));

/** The event loop must not turn between these steps, when no exchange is open. */
function interrupt() {
  awaited = undefined;
  rewind("I", 0);
  next();
}

/** @param {string} request */
function send(request) {
  write("Q" + request);
  for (;;) {
    const frame = read();
    if (frame[0] === "A") return frame.slice(1);
    depth++;
    const reply = handle(frame.slice(1));
    write(typeof reply === "string" ? "V" + reply : "W");
    depth--;
  }
}

/**
 * Runs a macro for a running program, and throws if it does not finish in time.
 * @template T @param {() => T} macro
 */
function timed(macro) {
  if (isTimed) return macro();
  const kept = depth;
  isTimed = true;
  try {
    return watched(macro, { timeout: macroTime });
  } catch (error) {
    if (Object(error).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
  } finally {
    isTimed = false;
  }
  rewind("T", kept);
  throw new Error("it did not finish in time");
}

/**
 * Runs top-level code, for which a throw is an uncaught error.
 * @param {() => Promise<unknown> | void} run
 */
function guard(run) {
  /** @param {unknown} error */
  function fail(error) {
    process.emit("uncaughtException", /** @type {Error} */ (error));
    return DONE;
  }
  try {
    return run()?.then(() => DONE, fail) ?? DONE;
  } catch (error) {
    return fail(error);
  }
}

/** @param {unknown} error */
function onUncaught(error) {
  if (process.listenerCount("uncaughtException") > 1) return;
  if (error instanceof SyntaxError) placeSyntaxError(error);
  const status = parse(send(threw(modules.original(error)))).value;
  if (status !== null) process.exit(status);
}

/**
 * Node knows where an ES module's syntax is wrong, but puts that in the stack only when the error
 * leaves a script.
 * @param {SyntaxError} error
 */
function placeSyntaxError(error) {
  if (!error.stack?.includes("(node:internal/modules/esm/")) return;
  try {
    watched(
      () => {
        throw error;
      },
      { displayErrors: true },
    );
  } catch {
    // It was thrown only to be changed.
  }
}

/** @param {any} reason */
function onRejection(reason) {
  if (process.listenerCount("unhandledRejection") === 1) process.emit("uncaughtException", reason);
}

/** @type {import("node:net").Socket | undefined} */
let bell;

/** Lets the event loop run until the compiler rings. @returns {Promise<string>} */
function idle() {
  const { Socket } = require("node:net");
  const socket = (bell ??= new Socket({ fd: 4, readable: true, writable: false }));
  socket.removeAllListeners("data").ref();
  return new Promise((resolve) => {
    socket.on("data", () => {
      socket.unref();
      resolve(DONE);
    });
  });
}

/** @type {vm.Script | undefined} */
let caller;

/**
 * Calls a function from a script, since that is all that Node knows how to stop.
 * @template T @param {() => T} callee @param {vm.RunningScriptOptions} options @returns {T}
 */
function watched(callee, options) {
  const code = 'globalThis[Symbol.for("polylisp.callee")]()';
  caller ??= new vm.Script(code, { filename: "polylisp:node/call" });
  define(Symbol.for("polylisp.callee"), callee);
  return caller.runInThisContext({ displayErrors: false, ...options });
}

/** @param {symbol} key @param {unknown} value */
const define = (key, value) =>
  Object.defineProperty(globalThis, key, { value, configurable: true });

/**
 * Calls a function and then the microtasks, so that Ctrl-C ends them and gives undefined.
 * @template T @param {() => T} callee @returns {T | undefined}
 */
function breakable(callee) {
  function run() {
    const result = callee();
    Reflect.get(process, "_tickCallback")?.();
    return result;
  }
  try {
    return watched(run, { breakOnSigint: true });
  } catch (error) {
    if (Object(error).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
  }
}

/**
 * Node starts and stops its watcher of SIGINT around each breakable script. A signal at either
 * moment kills it, or stops a later script. So this keeps the watcher running, as Node's own REPL
 * does, and gives a function that emits what the watcher has heard between scripts.
 * @returns {() => void}
 */
function holdSigint() {
  const binding = Reflect.get(process, "binding")?.("contextify");
  const { startSigintWatchdog: start, stopSigintWatchdog: stop } = binding ?? {};
  if (!start || !stop) return () => {};
  // Node would replace the watcher's handler when a listener is added.
  /** @type {NodeJS.EventEmitter} */
  const events = process;
  for (const listen of events.listeners("newListener")) {
    events.off("newListener", /** @type {() => void} */ (listen));
    events.on("newListener", (type, listener) => type === "SIGINT" || listen(type, listener));
  }
  start();
  return () => {
    start();
    if (stop()) process.emit("SIGINT", "SIGINT");
  };
}

function interactive() {
  isInteractive = true;
  const hearSigint = holdSigint();
  setInterval(hearSigint, 50).unref();
  process.on("SIGINT", () => awaited && interrupt());
  for (const name of /** @type {const} */ (["setTimeout", "setInterval", "setImmediate"])) {
    /** @param {Function} schedule @param {unknown} _ @param {any[]} parameters */
    function apply(schedule, _, [callback, ...rest]) {
      if (typeof callback !== "function") return schedule(callback, ...rest);
      /** @this {any} @param {unknown[]} values */
      function fire(...values) {
        hearSigint();
        if (breakable(() => (callback.apply(this, values), true))) return;
        if (name === "setInterval") clearInterval(this);
        if (awaited) interrupt();
      }
      return schedule(fire, ...rest);
    }
    Reflect.set(globalThis, name, new Proxy(globalThis[name], { apply }));
  }
  return DONE;
}

/** Takes away what `node -e` adds to a program's world. */
function forgetEval() {
  const kept = ["console", "crypto", "process"];
  for (const name of [...builtinModules, "exports", "__filename", "__dirname"]) {
    if (!kept.includes(name)) Reflect.deleteProperty(globalThis, name);
  }
  Reflect.deleteProperty(process, "_eval");
  process.execArgv = process.execArgv.filter((option) => option.startsWith("--stack-size"));
  process.argv = [process.execPath, ...process.argv.slice(1).map((text) => text.slice(1))];
}

/**
 * @param {Bridge} bridge
 * @param {{ extensions: string[], macroTime: number, terminals: boolean[], parts: { hooks: string } }} setup
 */
exports.start = (bridge, setup) => {
  const { extensions, parts } = setup;
  macroTime = setup.macroTime;
  define(Symbol.for("polylisp.timed"), timed);
  forgetEval();
  Error.stackTraceLimit = 32;
  process.getBuiltinModule ??= (/** @type {string} */ id) =>
    isBuiltin(id) ? require(id) : undefined;
  output.install(setup.terminals);
  const ask = (/** @type {object} */ request) => parse(send(stringify(request)));
  modules.install({ extensions, hooks: parts.hooks, ask });
  threw = bridge.threw;
  handleBridge = bridge.connect({ send, evaluate: modules.evaluate });
  process.on("uncaughtException", onUncaught);
  process.on("unhandledRejection", onRejection);
  process.on(
    "beforeExit",
    () => awaited && !isFinishing && setImmediate(conclude, () => write("N")),
  );
  next();
};

// Takes the compiler's messages, and makes Node look as if it had been started on the program.
"use strict";
const { builtinModules, isBuiltin } = require("node:module");
const vm = require("node:vm");
const { read, write, writeAll } = require("./channel.cjs");
const modules = require("./modules.cjs");

/** @typedef {typeof import("../embedded/bridge.js")} Bridge */

const { parse, stringify } = JSON;
const { nextTick } = process;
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

/** @type {Record<string, (...parameters: any[]) => string | Promise<string>>} */
const commands = {
  main: (path, unit, importsFiles) => guard(() => modules.runMain(path, unit, importsFiles)),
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

/** Takes one outermost message. */
function next() {
  const message = read().slice(1);
  const reply = isInteractive ? breakable(() => handle(message)) : handle(message);
  if (reply === undefined) return interrupt();
  if (typeof reply === "string") return answer("V" + reply);
  awaited = reply;
  reply.then((text) => awaited === reply && answer("V" + text));
}

/**
 * Microtasks run before the next message, and timers do not.
 * @param {string} frame
 */
function answer(frame) {
  awaited = undefined;
  settled.then(() =>
    nextTick(() => {
      write(frame);
      if (frame === "\nI") while (read() !== "R");
      next();
    }),
  );
}

/** The line break ends any frame that was cut short. */
const interrupt = () => answer("\nI");

/** @param {string} request */
function send(request) {
  write("Q" + request);
  for (;;) {
    const frame = read();
    if (frame[0] === "A") return frame.slice(1);
    const reply = handle(frame.slice(1));
    write(typeof reply === "string" ? "V" + reply : "W");
  }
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
  const mayGoOn = parse(send(threw(modules.original(error)))).value;
  if (!mayGoOn) process.exit(1);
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

const CALLEE = Symbol.for("polylisp.callee");
const caller = 'globalThis[Symbol.for("polylisp.callee")]()';

/**
 * Calls a function so that Ctrl-C ends it, in which case the result is undefined.
 * @template T @param {() => T} callee @returns {T | undefined}
 */
function breakable(callee) {
  Object.defineProperty(globalThis, CALLEE, { value: callee, configurable: true });
  const options = { filename: "polylisp:node/call", breakOnSigint: true, displayErrors: false };
  try {
    return vm.runInThisContext(caller, options);
  } catch (error) {
    if (Object(error).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
  }
}

function interactive() {
  isInteractive = true;
  process.on("SIGINT", () => awaited && interrupt());
  for (const name of /** @type {const} */ (["setTimeout", "setInterval", "setImmediate"])) {
    /** @param {Function} schedule @param {unknown} _ @param {any[]} parameters */
    function apply(schedule, _, [callback, ...rest]) {
      if (typeof callback !== "function") return schedule(callback, ...rest);
      /** @this {any} @param {unknown[]} values */
      function fire(...values) {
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

/**
 * Node queues what a full pipe will not take, and loses it at exit. This writes it at once.
 * @param {"stdout" | "stderr"} name @param {number} fd
 */
function writeDirectly(name, fd) {
  const original = /** @type {PropertyDescriptor} */ (
    Object.getOwnPropertyDescriptor(process, name)
  );
  function get() {
    Object.defineProperty(process, name, original);
    const stream = process[name];
    if (stream.isTTY) return stream;
    Reflect.get(stream, "_handle")?.setBlocking?.(true);
    Reflect.set(stream, "_writev", null);
    stream._write = (data, encoding, done) => {
      try {
        writeAll(fd, typeof data === "string" ? Buffer.from(data, encoding) : data);
      } catch (error) {
        failToWrite(/** @type {NodeJS.ErrnoException} */ (error));
      }
      done();
    };
    return stream;
  }
  Object.defineProperty(process, name, { ...original, get });
}

/** @param {NodeJS.ErrnoException} error */
function failToWrite(error) {
  if (error instanceof RangeError) throw error;
  process.removeAllListeners("exit");
  // The reader has seen enough, as `head` does.
  if (error.code === "EPIPE" || error.code === "ECONNRESET") process.exit(0);
  write("Fcannot write the output: " + error.message.replace(/^\w+: |, write$/g, ""));
  process.exit(1);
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

/** @param {Bridge} bridge @param {string[]} extensions @param {string} hooks */
exports.start = (bridge, extensions, hooks) => {
  forgetEval();
  Error.stackTraceLimit = 32;
  process.getBuiltinModule ??= (/** @type {string} */ id) =>
    isBuiltin(id) ? require(id) : undefined;
  writeDirectly("stdout", 1);
  writeDirectly("stderr", 2);
  modules.install({ extensions, hooks, ask: (request) => parse(send(stringify(request))) });
  threw = bridge.threw;
  handleBridge = bridge.connect({ send, evaluate: modules.evaluate });
  process.on("uncaughtException", onUncaught);
  process.on("unhandledRejection", onRejection);
  process.on("beforeExit", () => awaited && !isFinishing && setImmediate(answer, "N"));
  next();
};

// Standard output and standard error. Node queues what a full pipe will not take, and loses it at
// exit; here each write is finished before it returns.
"use strict";
const { write, writeAll } = require("./channel.cjs");

/** @param {number} fd @param {string | Buffer} data */
function print(fd, data) {
  try {
    writeAll(fd, data);
  } catch (thrown) {
    const { code, syscall, message } = /** @type {NodeJS.ErrnoException} */ (thrown);
    if (!syscall) throw thrown;
    process.removeAllListeners("exit");
    // The reader has seen enough, as `head` does.
    if (code === "EPIPE" || code === "ECONNRESET") process.exit(0);
    write("Fcannot write the output: " + message.replace(/^\w+: |, write$/g, ""));
    process.exit(1);
  }
}

/** @param {any} stream @param {number} fd */
function makeSynchronous(stream, fd) {
  stream._handle?.setBlocking?.(true);
  stream._writev = null;
  /** @param {string | Buffer} data @param {BufferEncoding} encoding @param {() => void} done */
  stream._write = (data, encoding, done) => {
    print(fd, typeof data === "string" ? Buffer.from(data, encoding) : data);
    done();
  };
  // A stream that Ctrl-C stops in mid-write never writes again, so plain text goes around it.
  const write = stream.write;
  /** @param {unknown} data @param {unknown} [done] @param {unknown} [last] */
  stream.write = (data, done, last) => {
    const isPlain = typeof data === "string" && typeof done !== "string" && last === undefined;
    if (!isPlain || stream.writableCorked || stream.writableEnded) {
      return write.call(stream, data, done, last);
    }
    print(fd, data);
    if (typeof done === "function") process.nextTick(done, null);
    return true;
  };
}

/** @param {"stdout" | "stderr"} name @param {number} fd @param {boolean} isTerminal */
function takeOver(name, fd, isTerminal) {
  const original = Object.getOwnPropertyDescriptor(process, name) ?? {};
  const standIn = Symbol.for(`polylisp.${name}`);

  function get() {
    Reflect.deleteProperty(process, standIn);
    Object.defineProperty(process, name, original);
    const stream = process[name];
    Reflect.set(console, `_${name}`, stream);
    makeSynchronous(stream, fd);
    return stream;
  }
  Object.defineProperty(process, name, { ...original, get });

  // Node's streams take a fifth of its start-up to load. Until the program asks for one, Shen's
  // streams have no need of it, and nor has the console, except to learn the colours of a terminal.
  const write = (/** @type {string | Buffer} */ data) => print(fd, data);
  Object.defineProperty(process, standIn, { value: { write }, configurable: true });
  if (!isTerminal) connectConsole(name, write);
}

/** @param {"stdout" | "stderr"} name @param {(text: string) => void} write */
function connectConsole(name, write) {
  Reflect.set(console, `_${name}`, { write, listenerCount: () => 1, removeListener() {} });
}

/** The console's first use asks `process.stderr` if it is a terminal. This answers for it. */
function primeConsole() {
  const original = Object.getOwnPropertyDescriptor(process, "stderr") ?? {};
  Object.defineProperty(process, "stderr", { get: () => ({}) });
  connectConsole("stdout", () => {});
  console.log(0);
  Object.defineProperty(process, "stderr", original);
}

/** @param {boolean[]} terminals Whether standard output is one, and standard error. */
exports.install = (terminals) => {
  if (!terminals.includes(true)) primeConsole();
  takeOver("stdout", 1, terminals[0]);
  takeOver("stderr", 2, terminals[1]);
};

// Streams of bytes, which also take whole strings, and the facts about the platform.

import { $cell, $unbound } from "./cells.js";
import { $machine } from "./control.js";
import { $mismatch, $nameOf, $number, $string, $symbol } from "./data.js";

/** The engine's globals, any of which may be missing. @type {any} */
export const $host = globalThis;

/** @param {string} name One of Node's modules. @returns {any} It, or a promise of it. */
function $builtin(name) {
  if (!$host.process) throw new Error("files and standard input are not available here");
  const specifier = `node:${name}`;
  return $host.process.getBuiltinModule?.(specifier) ?? $host.require?.(specifier) ?? import(specifier);
}

/** @template T @param {(fs: any) => T} use @returns {T | Promise<T>} */
function $withFiles(use) {
  $machine.flush?.();
  const fs = $builtin("fs");
  return fs instanceof Promise ? fs.then(use) : use(fs);
}

/** @param {{ closed: boolean }} stream */
function $ensureOpen(stream) {
  if (stream.closed) throw $mismatch(stream, "open");
}

export class $InStream {
  /** @param {string} name @param {Uint8Array} bytes @param {() => any} [more] Gives the next bytes, or none. */
  constructor(name, bytes, more) {
    this.name = name;
    this.bytes = bytes;
    this.more = more;
    this.position = 0;
    this.closed = false;
  }

  /** @returns {number | Promise<number>} */
  read() {
    if (this.position < this.bytes.length) return this.bytes[this.position++];
    $ensureOpen(this);
    const take = (/** @type {Uint8Array | undefined} */ bytes) => {
      if (!bytes?.length) return -1;
      this.bytes = bytes;
      this.position = 1;
      return bytes[0];
    };
    const bytes = this.more?.();
    return bytes instanceof Promise ? bytes.then(take) : take(bytes);
  }

  close() {
    this.position = Infinity;
    this.closed = true;
  }

  toString() {
    return `<Stream ${this.name}>`;
  }
}

/** @type {Set<$OutStream>} */
const $unflushed = new Set();

function $flushStreams() {
  $machine.flush = null;
  for (const stream of $unflushed) stream.flush();
}

export class $OutStream {
  /** @param {string} name @param {(data: string | Uint8Array) => void} send @param {() => void} [end] */
  constructor(name, send, end) {
    this.name = name;
    this.send = send;
    this.end = end;
    /** @type {number[]} */
    this.bytes = [];
    this.closed = false;
  }

  /** @param {number} byte */
  write(byte) {
    $ensureOpen(this);
    if (this.bytes.push(byte) === 1) {
      $unflushed.add(this);
      $machine.flush = $flushStreams;
    }
    if (this.bytes.length >= 8192 || (byte === 10 && !this.end)) this.flush();
  }

  /** @param {string} text */
  writeString(text) {
    $ensureOpen(this);
    this.flush();
    this.send(text);
  }

  flush() {
    if (this.bytes.length === 0) return;
    $unflushed.delete(this);
    this.send(Uint8Array.from(this.bytes.splice(0)));
  }

  close() {
    this.flush();
    // The standard streams stay open.
    if (!this.end || this.closed) return;
    this.closed = true;
    this.end();
  }

  toString() {
    return `<Stream ${this.name}>`;
  }
}

/** @param {"stdout" | "stderr"} name */
export function $standardOutput(name) {
  /** @type {InstanceType<typeof TextDecoder> | undefined} */
  let decoder;
  let line = "";
  return new $OutStream(name, (data) => {
    const stream = $host.process?.[Symbol.for(`polylisp.${name}`)] ?? $host.process?.[name];
    if (stream) return stream.write(data);
    const text = typeof data === "string" ? data : (decoder ??= new TextDecoder()).decode(data, { stream: true });
    const terminal = $host[Symbol.for("polylisp.console")];
    if (terminal) return terminal.write(text, name === "stdout" ? 1 : 2);
    // A browser's console takes only whole lines.
    const lines = (line + text).split("\n");
    line = lines.pop() ?? "";
    for (const whole of lines) console[name === "stdout" ? "log" : "error"](whole);
  });
}

/** @param {number} size The most bytes to take at once. */
export function $standardInput(size = 4096) {
  const bytes = new Uint8Array(size);
  /** @param {any} fs @returns {Uint8Array | Promise<Uint8Array>} */
  const more = (fs) => {
    try {
      return bytes.subarray(0, fs.readSync(0, bytes, 0, bytes.length, null));
    } catch (/** @type {any} */ error) {
      if (error.code === "EOF") return bytes.subarray(0, 0);
      if (error.code !== "EAGAIN") throw error;
      return new Promise((later) => setTimeout(later, 10)).then(() => more(fs));
    }
  };
  return new $InStream("stdin", bytes.subarray(0, 0), () => $withFiles(more));
}

/** @param {string} name @param {() => unknown} first @returns {any} */
function $standard(name, first) {
  const cell = $cell(name);
  return cell.value === $unbound ? (cell.value = first()) : cell.value;
}

export const $stinput = () => $standard("*stinput*", $standardInput);

export const $stoutput = () => $standard("*stoutput*", () => $standardOutput("stdout"));

export const $sterror = () => $standard("*sterror*", () => $standardOutput("stderr"));

/** @param {any} value */
export function $isStream(value) {
  return typeof value?.close === "function" && typeof (value.read ?? value.write) === "function";
}

/** @param {any} stream @returns {number | Promise<number>} */
export function $readByte(stream) {
  if (typeof stream?.read !== "function") throw $mismatch(stream, "an input stream");
  return stream.read();
}

/** @param {unknown} byte @param {any} stream */
export function $writeByte(byte, stream) {
  if (($number(byte) & 255) !== byte) throw $mismatch(byte, "a byte");
  if (typeof stream?.write !== "function") throw $mismatch(stream, "an output stream");
  stream.write(byte);
  return byte;
}

/** @param {unknown} text @param {any} stream */
export function $writeString(text, stream) {
  if (stream?.writeString) stream.writeString($string(text));
  else for (const byte of new TextEncoder().encode($string(text))) $writeByte(byte, stream);
  return text;
}

/** @param {any} stream */
export function $close(stream) {
  if (!$isStream(stream)) throw $mismatch(stream, "a stream");
  stream.close();
  return null;
}

/** A path starts from `*home-directory*` unless it is absolute. @param {unknown} path */
export function $wholePath(path) {
  const isAbsolute = /^([A-Za-z]:)?[/\\]/.test($string(path));
  return (isAbsolute ? "" : $string($standard("*home-directory*", () => ""))) + path;
}

/**
 * Uses the file at a path.
 * @template T
 * @param {unknown} path @param {(fs: any, path: string) => T} use
 */
function $withFile(path, use) {
  const whole = $wholePath(path);
  return $withFiles((fs) => {
    try {
      return use(fs, whole);
    } catch (/** @type {any} */ error) {
      const reason = /^E[A-Z]+: ([^,]*)/.exec(error.message)?.[1] ?? error.message;
      throw new Error(`cannot open ${whole}: ${reason}`, { cause: error });
    }
  });
}

/** @param {unknown} path @returns {Uint8Array | Promise<Uint8Array>} */
export function $readBytes(path) {
  return $withFile(path, (fs, whole) => fs.readFileSync(whole));
}

/** @param {unknown} path @param {unknown} direction */
export function $open(path, direction) {
  if (direction === Symbol.for("in")) return $withFile(path, (fs, whole) => new $InStream(whole, fs.readFileSync(whole)));
  if (direction !== Symbol.for("out")) throw $mismatch(direction, "in or out");
  return $withFile(path, (fs, whole) => {
    const file = fs.openSync(whole, "w");
    return new $OutStream(whole, (data) => fs.writeSync(file, data), () => fs.closeSync(file));
  });
}

/** @param {unknown} clock */
export function $getTime(clock) {
  const name = $nameOf($symbol(clock));
  if (name === "unix") return Date.now() / 1000;
  if (name === "run" || name === "real") return performance.now() / 1000;
  throw $mismatch(clock, "unix, run or real");
}

export function $implementation() {
  if ($host[Symbol.for("polylisp.console")] && !$host.navigator) return "QuickJS";
  return $host.process?.versions?.node ? "Node.js" : "Browser";
}

export function $release() {
  return $host.process?.versions?.node ?? $host.process?.versions?.quickjs ?? "Unknown";
}

export function $os() {
  /** @type {Record<string, string>} */
  const names = { linux: "Linux", darwin: "macOS", win32: "Windows" };
  return names[$host.process?.platform] ?? $host.process?.platform ?? "Unknown";
}

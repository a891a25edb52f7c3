// The global `process`.
import { loop } from "./loop.js";
import { lazy, native, system, withStubs } from "./native.js";

const { argv, pid, os, architecture } = system();
const now = performance.now.bind(performance);

/** @type {Map<string | symbol, { listener: Function, once: boolean }[]>} */
const listeners = new Map();
/** @type {Record<string, string> | undefined} */
let env;
let isExiting = false;

/** @param {string | symbol} event @param {Function} listener @param {boolean} once */
function listen(event, listener, once) {
  listeners.set(event, [...(listeners.get(event) ?? []), { listener, once }]);
  return process;
}

/** @param {string | symbol} event @param {Function} listener */
function off(event, listener) {
  listeners.set(event, listeners.get(event)?.filter((it) => it.listener !== listener) ?? []);
  return process;
}

/** @param {string | symbol} event @param {unknown[]} values */
function emit(event, ...values) {
  const all = listeners.get(event) ?? [];
  for (const { listener, once } of all) {
    if (once) off(event, listener);
    listener.apply(process, values);
  }
  return all.length > 0;
}

/** @param {number | string} [status] @returns {never} */
function exit(status) {
  if (status !== undefined && status !== null) process.exitCode = status;
  if (!isExiting) {
    isExiting = true;
    emit("exit", Number(process.exitCode ?? 0));
  }
  return native.exit(Number(process.exitCode ?? 0) & 255);
}

/** @param {number} fd */
function outputStream(fd) {
  const stream = {
    fd,
    isTTY: system().isTerminal(fd) || undefined,
    /** @param {string | Uint8Array} data @param {any} [encoding] @param {any} [done] */
    write(data, encoding, done) {
      if (typeof data !== "string" && !(data instanceof Uint8Array)) {
        throw new TypeError('The "chunk" argument must be a string, a Buffer or a Uint8Array');
      }
      const isEncoded = typeof data === "string" && typeof encoding === "string";
      native.print(fd, isEncoded ? lazy("buffer").Buffer.from(data, encoding) : data);
      if (typeof (done ??= encoding) === "function") loop.ticks.push(done);
      return true;
    },
    // Its writes never fail and never wait, so it has no events.
    on: () => stream,
    once: () => stream,
  };
  return withStubs(stream, "process.stdout", "clearLine cursorTo end moveCursor");
}

/** @param {[number, number]} [since] */
function hrtime(since = [0, 0]) {
  const nanoseconds = Math.round(now() * 1e6) - since[0] * 1e9 - since[1];
  return [Math.floor(nanoseconds / 1e9), nanoseconds % 1e9];
}
hrtime.bigint = () => BigInt(Math.round(now() * 1e6));

/** @type {Record<string, any>} */
export const process = {
  title: "polylisp",
  argv,
  execArgv: [],
  execPath: argv[0],
  pid,
  platform: os === "macos" ? "darwin" : os,
  arch: { x86_64: "x64", aarch64: "arm64" }[architecture] ?? architecture,
  versions: {},
  exitCode: undefined,
  get env() {
    /** @type {ProxyHandler<any>} */
    const textOnly = { set: (all, name, value) => Reflect.set(all, name, String(value)) };
    return (env ??= new Proxy(Object.fromEntries(system().environment()), textOnly));
  },
  set env(value) {
    env = value;
  },
  stdin: withStubs(
    { fd: 0, isTTY: system().isTerminal(0) || undefined },
    "process.stdin",
    "on once pause pipe read resume setEncoding setRawMode",
  ),
  stdout: outputStream(1),
  stderr: outputStream(2),
  cwd: () => system().locate("getcwd", ""),
  chdir: (/** @type {string} */ path) => system().change("chdir", [path]),
  exit,
  hrtime,
  uptime: () => now() / 1000,
  cpuUsage(since = { user: 0, system: 0 }) {
    const [user, kernel] = system().cpuTimes();
    return { user: user - since.user, system: kernel - since.system };
  },
  /** @param {Function} callback @param {unknown[]} values */
  nextTick: (callback, ...values) => void loop.ticks.push(() => callback(...values)),
  /** @param {string} id */
  getBuiltinModule(id) {
    const name = system().resolve("/", id, false).builtin;
    return name === undefined ? undefined : lazy("builtins").builtin(name);
  },
  on: (/** @type {string} */ event, /** @type {Function} */ it) => listen(event, it, false),
  once: (/** @type {string} */ event, /** @type {Function} */ it) => listen(event, it, true),
  off,
  removeListener: off,
  emit,
  [Symbol.toStringTag]: "process",
};
withStubs(process, "process", "abort emitWarning kill memoryUsage umask");

loop.emit = emit;
loop.exit = exit;

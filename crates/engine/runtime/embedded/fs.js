// The common synchronous calls of `node:fs`.
import { Buffer } from "./buffer.js";
import { bytesOf } from "./encoding.js";
import { native, needsNode, system } from "./native.js";

/** @typedef {string | { encoding?: string, flag?: string, mode?: number } | null} FileOptions */

const { change, stat } = system();
const KIND = 0o170000;

export const constants = { F_OK: 0, R_OK: 4, W_OK: 2, X_OK: 1, COPYFILE_EXCL: 1 };

/** @param {unknown} path */
function text(path) {
  if (typeof path === "string" || path instanceof Buffer) return path.toString();
  const error = new TypeError('The "path" argument must be of type string');
  throw Object.assign(error, { code: "ERR_INVALID_ARG_TYPE" });
}

/** @param {FileOptions} [options] */
const expand = (options) => (typeof options === "string" ? { encoding: options } : (options ?? {}));

/** @param {unknown} position */
const place = (position) =>
  position !== null && Number(position) >= 0 ? Number(position) : undefined;

/** @param {unknown} error */
const codeOf = (error) => /** @type {{ code?: string }} */ (error).code;

/** @param {string | ArrayBufferView} data @param {string} [encoding] */
function writable(data, encoding) {
  if (typeof data === "string") return encoding ? Buffer.from(data, encoding) : data;
  if (ArrayBuffer.isView(data)) return bytesOf(data);
  const error = new TypeError('The "data" argument must be a string, a Buffer or a TypedArray');
  throw Object.assign(error, { code: "ERR_INVALID_ARG_TYPE" });
}

/** @param {string} path @param {string} [flags] */
export function openSync(path, flags, mode = 0o666) {
  if (typeof flags === "number") throw needsNode("fs.openSync with flags as a number");
  if (!/^(r|[wa]x?)s?\+?$/.test((flags ??= "r"))) throw new TypeError(`invalid flags: ${flags}`);
  return system().open(text(path), flags, mode);
}

/** @param {number} fd */
export const closeSync = (fd) => system().close(fd);

/**
 * The part of a buffer and the position that the last arguments of a read or a write give.
 * @param {ArrayBufferView} buffer @param {any[]} rest
 */
function window(buffer, rest) {
  const [first, second, third] = rest;
  const { offset, length, position } =
    typeof first === "object" && first ? first : { offset: first, length: second, position: third };
  const start = offset ?? 0;
  const end = start + (length ?? buffer.byteLength - start);
  if (start < 0 || end < start || end > buffer.byteLength) {
    throw Object.assign(new RangeError("offset or length is out of range"), {
      code: "ERR_OUT_OF_RANGE",
    });
  }
  const bytes = new Uint8Array(buffer.buffer, buffer.byteOffset + start, end - start);
  return { bytes, position: place(position) };
}

/** @param {number} fd @param {ArrayBufferView} buffer @param {any[]} rest */
export function readSync(fd, buffer, ...rest) {
  const { bytes, position } = window(buffer, rest);
  return system().read(fd, bytes, position);
}

/** @param {number} fd @param {string | ArrayBufferView} data @param {any[]} rest */
export function writeSync(fd, data, ...rest) {
  const { bytes, position } = ArrayBuffer.isView(data)
    ? window(data, rest)
    : { bytes: writable(data, rest[1]), position: place(rest[0]) };
  return fd === 1 || fd === 2 ? native.print(fd, bytes) : system().write(fd, bytes, position);
}

/**
 * @template T
 * @param {string | number} file @param {string} flags @param {number | undefined} mode
 * @param {(fd: number) => T} work
 */
function withFile(file, flags, mode, work) {
  if (typeof file === "number") return work(file);
  const fd = openSync(file, flags, mode);
  try {
    return work(fd);
  } finally {
    closeSync(fd);
  }
}

/** @param {string | number} file @param {FileOptions} [options] */
export function readFileSync(file, options) {
  const { encoding, flag = "r" } = expand(options);
  const whole = withFile(file, flag, undefined, (fd) => {
    const parts = [];
    for (let size = stat("fstat", fd).size || 1 << 16; ; size = 1 << 16) {
      const part = new Uint8Array(size);
      const count = system().read(fd, part, undefined);
      if (count === 0) return Buffer.concat(parts);
      parts.push(count === size ? part : part.slice(0, count));
    }
  });
  return encoding ? whole.toString(encoding) : whole;
}

/** @param {string | number} file @param {string | ArrayBufferView} data @param {FileOptions} [options] */
export function writeFileSync(file, data, options) {
  const { encoding, flag = "w", mode } = expand(options);
  const bytes = writable(data, encoding);
  withFile(file, flag, mode, (fd) => writeSync(fd, bytes));
}

/** @type {typeof writeFileSync} */
export const appendFileSync = (file, data, options) =>
  writeFileSync(file, data, { flag: "a", ...expand(options) });

/** @param {string} from @param {string} to */
export function copyFileSync(from, to, mode = 0) {
  const flag = mode & constants.COPYFILE_EXCL ? "wx" : "w";
  writeFileSync(to, readFileSync(from), { flag, mode: stat("stat", text(from)).mode & 0o777 });
}

/** @param {string} path */
export const accessSync = (path, mode = 0) => system().access(text(path), mode);

/** @param {string} path */
export function existsSync(path) {
  try {
    accessSync(path);
    return true;
  } catch {
    return false;
  }
}

class Entry {
  #kind;

  /** @param {number} mode */
  constructor(mode) {
    this.#kind = mode & KIND;
  }

  isFile() {
    return this.#kind === 0o100000;
  }

  isDirectory() {
    return this.#kind === 0o040000;
  }

  isSymbolicLink() {
    return this.#kind === 0o120000;
  }

  isFIFO() {
    return this.#kind === 0o010000;
  }

  isCharacterDevice() {
    return this.#kind === 0o020000;
  }
}

export class Dirent extends Entry {
  /** @param {string} name @param {string} parentPath */
  constructor(name, parentPath) {
    super(stat("lstat", `${parentPath}/${name}`).mode);
    this.name = name;
    this.parentPath = parentPath;
  }
}

export class Stats extends Entry {
  /** @param {Record<string, number>} fields */
  constructor(fields) {
    super(fields.mode);
    Object.assign(this, fields);
    this.atime = new Date(fields.atimeMs);
    this.mtime = new Date(fields.mtimeMs);
    this.ctime = new Date(fields.ctimeMs);
  }
}

/** @param {"stat" | "lstat"} call */
const statting =
  (call) =>
  (/** @type {string} */ path, { throwIfNoEntry = true } = {}) => {
    try {
      return new Stats(stat(call, text(path)));
    } catch (error) {
      if (throwIfNoEntry || !["ENOENT", "ENOTDIR"].includes(codeOf(error) ?? "")) throw error;
    }
  };

export const statSync = statting("stat");
export const lstatSync = statting("lstat");

/** @param {number} fd */
export const fstatSync = (fd) => new Stats(stat("fstat", fd));

/** @param {string} path @param {any} [options] */
export function readdirSync(path, options) {
  const { withFileTypes, recursive } = Object(options);
  const found = [];
  const folders = [""];
  for (const folder of folders) {
    const parent = folder ? `${text(path)}/${folder.slice(0, -1)}` : text(path);
    for (const name of system().list(parent)) {
      found.push(withFileTypes ? new Dirent(name, parent) : folder + name);
      if (recursive && new Dirent(name, parent).isDirectory()) folders.push(`${folder}${name}/`);
    }
  }
  return found;
}

/** @param {string} path @param {any} [options] @returns {string | undefined} The first one made. */
export function mkdirSync(path, options) {
  if (!options?.recursive) return void change("mkdir", [text(path)]);
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return undefined;
  const parent = text(path).replace(/\/*[^/]+\/*$/, "");
  const first = parent ? mkdirSync(parent, options) : undefined;
  change("mkdir", [text(path)]);
  return first ?? realpathSync(path);
}

/** @param {string} prefix */
export function mkdtempSync(prefix) {
  for (;;) {
    const path = text(prefix) + Math.random().toString(36).slice(2, 8).padEnd(6, "0");
    try {
      change("mkdtemp", [path]);
      return path;
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw error;
    }
  }
}

/** @param {string} path */
export function rmSync(path, { recursive = false, force = false } = {}) {
  const found = lstatSync(path, { throwIfNoEntry: !force });
  if (!found) return;
  if (!found.isDirectory() || !recursive) return unlinkSync(path);
  for (const name of system().list(text(path))) rmSync(`${path}/${name}`, { recursive });
  rmdirSync(path);
}

/** @param {string} path */
export const rmdirSync = (path) => change("rmdir", [text(path)]);

/** @param {string} path */
export const unlinkSync = (path) => change("unlink", [text(path)]);

/** @param {string} from @param {string} to */
export const renameSync = (from, to) => change("rename", [text(from), text(to)]);

/** @param {string} target @param {string} path */
export const symlinkSync = (target, path) => change("symlink", [text(target), text(path)]);

/** @param {string} path */
export const readlinkSync = (path) => system().locate("readlink", text(path));

/** @param {string} path */
export const realpathSync = (path) => system().locate("realpath", text(path));

// Those of Node's own modules that the embedded engine has.
import { lazy, needsNode, withStubs } from "./native.js";

const MORE_OF_FS = `access appendFile chmod chmodSync chown close copyFile cp cpSync createReadStream
  createWriteStream exists fstat fsyncSync ftruncateSync link linkSync lstat mkdir mkdtemp open
  opendir opendirSync read readFile readdir readlink realpath rename rm rmdir stat symlink
  truncateSync unlink utimes utimesSync watch watchFile write writeFile`;
const MORE_OF_UTIL = `callbackify debuglog isDeepStrictEqual parseArgs stripVTControlCharacters
  styleText`;

/** @type {Record<string, () => object>} */
const makers = {
  buffer: () => ({ Buffer: lazy("buffer").Buffer }),
  console: () => lazy("console").console,
  fs() {
    const promises = withStubs({}, "fs.promises", MORE_OF_FS);
    return withStubs({ ...lazy("fs"), promises }, "fs", MORE_OF_FS);
  },
  module: () => lazy("commonjs").Module,
  path() {
    const path = { ...lazy("path") };
    return Object.assign(path, { posix: path });
  },
  "path/posix": () => builtin("path"),
  perf_hooks: () => ({ performance }),
  process: () => lazy("process").process,
  timers: () => ({ ...lazy("timers") }),
  util: () => withStubs({ ...lazy("util") }, "util", MORE_OF_UTIL),
};

/** @type {Record<string, object>} */
const made = {};

/** @param {string} name Without its `node:`. @returns {any} */
export function builtin(name) {
  if (!Object.hasOwn(makers, name)) throw needsNode(name);
  return (made[name] ??= makers[name]());
}

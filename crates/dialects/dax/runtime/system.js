// The `system` module, and `require` as JavaScript compiled by Lumen expects it.

import { $compilerIfAny } from "../../../dialect/runtime/compiler.js";

/** One of the host's own modules, from a script or an ES module. @param {string} name @returns {any} */
export function $hostModule(name) {
  if (typeof require === "function") return require(name);
  if (typeof process === "object") return process.getBuiltinModule(name);
  throw new Error(`the \`${name}\` module does not exist here`);
}

/** @param {string} path @returns {import("node:fs").Stats | undefined} */
export function $stat(path) {
  const fs = $hostModule("fs");
  return fs.existsSync(path) ? fs.statSync(path) : undefined;
}

export const $system = {
  /** @param {string} path */
  "read-file": (path) => $hostModule("fs").readFileSync(path, "utf8"),
  /** @param {string} path @param {string} data */
  "write-file": (path, data) => $hostModule("fs").writeFileSync(path, data, "utf8"),
  /** @param {string} path */
  "file-exists?": (path) => $stat(path)?.isFile() ?? false,
  /** @param {string} path */
  "directory-exists?": (path) => $stat(path)?.isDirectory() ?? false,
  "path-separator": globalThis.process?.platform === "win32" ? "\\" : "/",
  /** @param {string[]} parts @returns {string} */
  "path-join": (...parts) => parts.join($system["path-separator"]),
  /** @param {string} name */
  "get-environment-variable": (name) => process.env[name],
  stdout: () => process.stdout,
  stderr: () => process.stderr,
  /** @param {string} text @param {{ write(text: string): unknown }} [stream] */
  write: (text, stream) => void (stream || process.stdout).write(text),
  /** @param {number} [status] */
  exit: (status) => process.exit(status),
  argv: globalThis.process?.argv.slice(1) ?? [],
  /** @param {string} name */
  reload(name) {
    delete require.cache[require.resolve(name)];
    return require(name);
  },
  /** @param {string} command */
  run: (command) => String($hostModule("child_process").execSync(command)),
};

/** @param {string} specifier */
export function $import(specifier) {
  return import(specifier);
}

/** @param {string} path From the current folder, as for `load`. */
export function $requireFile(path) {
  return require($hostModule("path").resolve(path));
}

/**
 * Makes a part of the library a global, unless another file has made or replaced it.
 * @param {string} name @param {unknown} value
 */
export function $provide(name, value) {
  const present = Reflect.get(globalThis, name);
  const isHosts = typeof present === "function" && String(present).includes("[native code]");
  if (present === undefined || isHosts) Reflect.set(globalThis, name, value);
}

/**
 * A package may have been compiled by Lumen, and so expect the library as globals. This asks for
 * them only if the compiler happens to be there, so that the program does not depend on it.
 */
export function $offerLibrary() {
  const compiler = $compilerIfAny();
  compiler?.run(compiler.request("dax", { ask: "library" }));
}

/**
 * One of Node's modules, or `undefined` elsewhere. Bundlers for the browser see no import in this.
 * @type {{
 *   (name: "fs"): typeof import("node:fs") | undefined,
 *   (name: "module"): typeof import("node:module") | undefined,
 *   (name: "path"): typeof import("node:path") | undefined,
 *   (name: "vm"): typeof import("node:vm") | undefined,
 * }}
 */
export const nodeModule = (/** @type {string} */ name) =>
  /** @type {any} */ (globalThis.process?.getBuiltinModule?.(`node:${name}`));

/** What went wrong with a file, without its code and its name. @param {any} error */
export function reason(error) {
  const message = String(error?.message ?? error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** @param {string} path @returns {Uint8Array} */
export function readFromDisk(path) {
  const fs = nodeModule("fs");
  if (!fs) throw new Error("there are no files here");
  return fs.readFileSync(path);
}

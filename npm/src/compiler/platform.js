/**
 * @typedef {object} NodeModules
 * @property {typeof import("node:fs")} fs
 * @property {typeof import("node:module")} module
 * @property {typeof import("node:path")} path
 * @property {typeof import("node:vm")} vm
 */

/**
 * One of Node's modules, or `undefined` elsewhere. Bundlers for the browser see no import in this.
 * @template {string} Name @param {Name} name
 * @returns {(Name extends keyof NodeModules ? NodeModules[Name] : any) | undefined}
 */
export function nodeModule(name) {
  return /** @type {any} */ (globalThis.process?.getBuiltinModule?.(`node:${name}`));
}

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

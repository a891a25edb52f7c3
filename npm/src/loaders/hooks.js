import { loadForImport } from "./node.js";

/** @type {import("../index.js").Settings} */
let settings;

/** @param {typeof settings} data */
export function initialize(data) {
  settings = data;
}

/** @type {import("node:module").LoadHook} */
export function load(url, context, next) {
  return loadForImport(url, context, settings) ?? next(url, context);
}

// ShenScript's JavaScript API.

import { createBackend, stateOf } from "./backend.js";
import { addFrontend } from "./frontend.js";

export const backend = createBackend;

/**
 * Shen's system functions are supplied as they are first used, so there is nothing to install.
 * @param {any} $
 */
export async function kernel($) {
  stateOf(await $);
  return $;
}

/** @param {any} $ */
export async function frontend($) {
  return addFrontend(await $);
}

/** @param {import("./index.js").Options} [options] */
export default async function shen(options) {
  return frontend(kernel(backend(options)));
}

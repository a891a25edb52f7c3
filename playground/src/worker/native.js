// Stands for the embedded engine's `native.js`, so that its `console` prints here as Node's does.

import * as format from "../../../crates/engine/runtime/embedded/format.js";
import * as inspect from "../../../crates/engine/runtime/embedded/inspect.js";
import { print } from "./print.js";

export const isSandboxed = true;

export const native = { print, proxyTarget() {}, promiseState() {} };

export function system() {}

/** @param {string} name */
export const lazy = (name) => (name === "format" ? format : inspect);

// Applies an environment's options: its streams, files, clock and description.

import { nodeModule } from "../compiler/platform.js";

/** @typedef {import("./index.js").Options} Options */

/** The options that are the first values of globals. */
const GLOBALS = /** @type {const} */ (["implementation", "release", "os", "port", "porters", "stinput", "stoutput", "sterror"]);

/** @param {any} stream @returns {Promise<Uint8Array>} */
async function readAll(stream) {
  const bytes = [];
  try {
    for (let byte; (byte = await stream.read()) >= 0; ) bytes.push(byte);
  } finally {
    stream.close();
  }
  return Uint8Array.from(bytes);
}

/** @param {string} path */
async function fetchBytes(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`cannot open ${path}: status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

/**
 * Must come before any code that uses streams or the clock is linked.
 * @param {(names: string[]) => Record<string, any>} link @param {Options} options
 */
export function applyOptions(link, options) {
  const runtime = link(["$cell", "$string", "$InStream", "$OutStream", "$open", "$getTime"]);
  const { $cell, $string, $InStream, $OutStream, $open, $getTime } = runtime;
  const { clock, homeDirectory = "", openRead, openWrite } = options;
  const values = { ...options, sterror: options.sterror ?? options.stoutput };
  for (const name of GLOBALS) {
    if (values[name] !== undefined) $cell(`*${name}*`).value = values[name];
  }
  const home = $cell("*home-directory*");
  home.value = homeDirectory;

  /** @param {unknown} path */
  const whole = (path) => $string(home.value) + $string(path);
  /** @param {string} path @returns {Promise<Uint8Array>} */
  const readBytes = async (path) => (openRead ? readAll(await openRead(path)) : fetchBytes(path));
  const readsDisk = !openRead && nodeModule("fs");
  if (!readsDisk) {
    runtime.$readBytes = (/** @type {unknown} */ path) => readBytes(openRead ? whole(path) : located(home.value, $string(path)));
  }
  runtime.$open = (/** @type {unknown} */ path, /** @type {unknown} */ direction) => {
    if (direction === Symbol.for("out") && openWrite) return openWrite(whole(path));
    if (direction !== Symbol.for("in") || readsDisk) return $open(path, direction);
    if (openRead) return openRead(whole(path));
    return runtime.$readBytes(path).then((/** @type {Uint8Array} */ bytes) => new $InStream(path, bytes));
  };

  const start = clock?.() ?? 0;
  if (clock) {
    runtime.$getTime = (/** @type {unknown} */ name) => {
      // The usual clock refuses a name that it does not know.
      $getTime(name);
      return clock() - (name === Symbol.for("unix") ? 0 : start);
    };
  }

  /** @param {((value: any) => boolean) | undefined} test @param {Function | undefined} kind @param {Function} ours */
  const recogniser = (test, kind, ours) => (/** @type {unknown} */ value) =>
    value instanceof ours || Boolean(test ? test(value) : kind && value instanceof kind);
  return {
    isInStream: recogniser(options.isInStream, options.InStream, $InStream),
    isOutStream: recogniser(options.isOutStream, options.OutStream, $OutStream),
  };
}

/** A path from the home directory, unless it is already a whole URL or path. @param {string} home @param {string} path */
function located(home, path) {
  return /^(\/|[a-z][a-z\d+.-]*:)/i.test(path) ? path : home + path;
}

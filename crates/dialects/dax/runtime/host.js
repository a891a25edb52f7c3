// What the compiler calls while it expands. src/host.rs is the other end.

import { $compiler, $timed } from "../../../dialect/runtime/compiler.js";
import { $ask, $changes, $environment, $stage } from "./compiler.js";
import { $identifier } from "./forms.js";
import { $open, $require } from "./globals.js";
import { $apply } from "./lists.js";
import { $reading, $readAll, $scan, $stream } from "./reader.js";
import { $str } from "./text.js";
import { $decode, $encode, $held, $origins } from "./wire.js";

/**
 * @typedef {{ request: any, stale: [unit: number, name: string][] }} Message
 * @typedef {{ holder: any, key: string }} Place
 */

/** Where each name is, for the macros of each file. @type {Map<number, Map<string, Place>>} */
export const $units = new Map();

/** @param {number} unit */
export function $placesOf(unit) {
  const places = $units.get(unit) ?? new Map();
  $units.set(unit, places);
  return places;
}

/** @param {number} unit @param {string} name @param {unknown} value */
export function $defineStaged(unit, name, value) {
  $placesOf(unit).set(name, { holder: { value }, key: "value" });
}

/**
 * Finds a name for a macro. A definition of the macro's file runs when it is first needed.
 * @param {number} unit @param {string} name @returns {Place}
 */
export function $stagedPlace(unit, name) {
  const places = $placesOf(unit);
  const known = places.get(name);
  if (known) return known;
  const source = $ask("definition", { number: unit, text: name });
  if (source?.chunk) $compiler().run(source.chunk);
  else if (source?.package) {
    const exports = $require(source.package);
    $defineStaged(unit, name, source.name === null ? exports : exports[source.name]);
  } else if (source) places.set(name, $stagedPlace(source.unit, source.name));
  if (!places.has(name)) places.set(name, { holder: globalThis, key: $identifier(name) });
  return places.get(name);
}

/** @param {number} unit @param {string} name */
export function $stagedValueOrNil(unit, name) {
  const { holder, key } = $stagedPlace(unit, name);
  return holder[key];
}

/** @param {number} unit @param {string} name */
export function $stagedValue(unit, name) {
  const { holder, key } = $stagedPlace(unit, name);
  if (!(key in holder)) throw new ReferenceError(`${name} is not defined`);
  return holder[key];
}

/** @param {number} unit @param {string} name @param {unknown} value */
export function $assignStaged(unit, name, value) {
  const { holder, key } = $stagedPlace(unit, name);
  return (holder[key] = value);
}

/**
 * Runs the user's code for the compiler, and replies with what that changed and its `result`.
 * @param {Message} message @param {() => any} work @param {(value: any) => unknown} result
 * @param {unknown[]} [parts] Where `compile` is to put its forms.
 */
export function $forCompiler({ stale }, work, result, parts) {
  $open();
  for (const [unit, name] of stale) $placesOf(unit).delete(name);
  const outer = { base: $stage.base, parts: $stage.parts };
  Object.assign($stage, { base: $environment.length, parts });
  const reply = (/** @type {unknown} */ value) => [$changes(), result(value)];
  try {
    const value = work();
    return value instanceof Promise ? value.then(reply) : reply(value);
  } finally {
    Object.assign($stage, outer);
  }
}

/** @param {Message} message */
export function $hostChanges(message) {
  return $forCompiler(message, () => null, $encode);
}

/** @param {Message} message */
export function $hostEvaluate(message) {
  const [chunk, isWanted] = message.request;
  return $forCompiler(message, () => $compiler().run(chunk), isWanted ? $encode : () => null);
}

/** @param {number} held A macro or special form. @param {any} forms */
function $expanding(held, forms) {
  return () => $timed(() => $apply($held[held], $decode(forms)));
}

/** @param {Message} message */
export function $hostMacro(message) {
  const [macro, forms] = message.request;
  return $forCompiler(message, $expanding(macro, forms), $encode);
}

/** @param {Message} message */
export function $hostSpecial(message) {
  const [special, forms] = message.request;
  /** @type {unknown[]} */
  const parts = [];
  const result = (/** @type {unknown} */ text) => {
    if (typeof text !== "string") throw new TypeError(`expected JavaScript text, found ${$str(text)}`);
    return $encode([text, ...parts]);
  };
  return $forCompiler(message, $expanding(special, forms), result, parts);
}

/** The offset in a source of each position in its text. @param {string} text @param {number} start */
export function $offsets(text, start) {
  const offsets = new Uint32Array(text.length + 1).fill(start);
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const isSurrogate = code >= 0xd800 && code < 0xe000;
    offsets[i + 1] = offsets[i] + (code < 0x80 ? 1 : code < 0x800 || isSurrogate ? 2 : 3);
  }
  return offsets;
}

/** Reads a source with the program's read table. @param {Message} message */
export function $hostRead(message) {
  const [text, start] = message.request;
  const offsets = $offsets(text, start);
  const stream = $stream(text);
  $scan(stream, /#!.*/y);

  function read() {
    $reading.witness = (list, from, upto) => $origins.set(list, [offsets[from], offsets[upto], []]);
    try {
      return { forms: $encode($readAll(stream)) };
    } catch (/** @type {any} */ error) {
      return { error: String(error?.message ?? error), at: offsets[error?.opening ?? stream.pos] };
    } finally {
      $reading.witness = undefined;
    }
  }

  return $forCompiler(message, read, (reading) => reading);
}

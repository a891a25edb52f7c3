// Reads JSON text, and finds where its forms stand. That takes the compiler's reader, which is
// asked only if the engine's own refuses the text or an error needs a place.

import { request } from "../embedded/compiler.js";

/** Each array that came from text, and which array of the text it is. @type {WeakMap<object, [string, number]>} */
const origins = new WeakMap();

/** @param {string} text */
const outline = (text) => request("json", { read: text.toWellFormed() });

/** @param {string} text @returns {unknown[]} Its values. */
export function read(text) {
  if (typeof text !== "string") throw new TypeError(`the source must be a string, not ${typeof text}`);
  const forms = parse(text);
  const pending = forms.toReversed();
  for (let count = 0; pending.length > 0; ) {
    const form = pending.pop();
    if (!Array.isArray(form)) continue;
    origins.set(form, [text, count++]);
    for (let index = form.length - 1; index >= 0; index--) pending.push(form[index]);
  }
  return forms;
}

/** @param {string} text @returns {unknown[]} */
function parse(text) {
  try {
    return [JSON.parse(text)];
  } catch {
    const { values, error, place: [line, column] = [] } = outline(text);
    if (values) return values.map((/** @type {string} */ value) => JSON.parse(value));
    throw Object.assign(new SyntaxError(`${line}:${column}: ${error}`), { line, column });
  }
}

/** @param {any} form */
export const isPlaced = (form) => origins.has(form);

/** An inner evaluation knows better than those around it. @type {WeakSet<Error>} */
const placed = new WeakSet();

/** Gives an error the `line` and `column` of a form, if that came from text. @param {unknown} error @param {any} form */
export function place(error, form) {
  const [text, index] = origins.get(form) ?? [];
  if (!(error instanceof Error) || placed.has(error) || text === undefined) return;
  placed.add(error);
  const [line, column] = outline(text).arrays?.[Number(index)] ?? [];
  for (const [key, value] of Object.entries({ line, column })) Reflect.set(error, key, value);
}

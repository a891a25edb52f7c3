// The `reader` module. It reads what src/lexicon.rs does, through a table that programs can change.

import { $setKey } from "./values.js";

/**
 * @typedef {object} Stream
 * @property {string} string
 * @property {number} pos
 * @property {number} len
 * @property {unknown} more What to give, in place of an error, if the text stops too soon.
 *
 * @typedef {(stream: Stream) => any} Reader
 * @typedef {(form: object, start: number, end: number) => void} Witness
 */

/** @param {string} string @param {unknown} [more] @returns {Stream} */
export function $stream(string, more) {
  return { pos: 0, string, len: string.length, more };
}

/** Moves past what a sticky pattern matches, and gives it. @param {Stream} stream @param {RegExp} pattern */
export function $scan(stream, pattern) {
  const start = (pattern.lastIndex = stream.pos);
  if (pattern.test(stream.string)) stream.pos = Math.min(pattern.lastIndex, stream.len);
  return stream.string.slice(start, stream.pos);
}

/** Moves past space and comments, and gives the next character. @param {Stream} stream */
export function $peekCode(stream) {
  for (;;) {
    const next = stream.pos < stream.len ? stream.string[stream.pos] : undefined;
    if (next === ";") $scan(stream, /[^\n]*/y);
    else if (next !== undefined && " \n\t\r\f".includes(next)) stream.pos++;
    else return next;
  }
}

/** @param {Stream} stream @param {string} wanted @param {number} opening */
export function $unfinished(stream, wanted, opening) {
  stream.pos = stream.len;
  if (stream.more) return stream.more;
  const error = new Error(`Expected ${wanted} at ${stream.pos}`);
  throw Object.defineProperty(error, "opening", { value: opening });
}

/** @type {Reader} */
export function $readAtom(stream) {
  const token = $scan(stream, /[^ \t\r\n\f();]*/y);
  if (token === "true" || token === "false") return token === "true";
  let number = NaN;
  if (/^-?0x[\da-f]+$/i.test(token)) number = parseInt(token, 16);
  else if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(token) && !token.endsWith(".")) {
    number = Number(token);
  }
  return Number.isFinite(number) ? number : token;
}

/** @type {Reader} */
export function $readList(stream) {
  const opening = stream.pos++;
  /** @type {any} */
  const list = [];
  for (let next = $peekCode(stream); next !== ")"; next = $peekCode(stream)) {
    if (next === undefined) return $unfinished(stream, ")", opening);
    const item = $read(stream);
    const name = typeof item === "string" && item.length > 1 ? item : "";
    if (name.endsWith(":")) $setKey(list, name.slice(0, -1), $read(stream));
    else if (name.startsWith(":")) $setKey(list, name.slice(1), true);
    else list.push(item);
  }
  stream.pos++;
  return list;
}

/** Reads a string or raw text, as it is written. @type {Reader} */
export function $readDelimited(stream) {
  const { string, pos: opening } = stream;
  const delimiter = string[opening];
  for (let end = opening + 1; end < stream.len; end++) {
    if (string[end] === delimiter) return string.slice(opening, (stream.pos = end + 1));
    if (string[end] === "\\" && delimiter === '"') end++;
  }
  return $unfinished(stream, delimiter, opening);
}

/** @type {Reader} */
export function $readPrefixed(stream) {
  const opening = stream.pos;
  const prefix = $scan(stream, /,@|./y);
  if ($peekCode(stream) === undefined) return $unfinished(stream, "a form", opening);
  const form = $read(stream);
  const name = { "'": "quote", "`": "quasiquote", ",": "unquote", ",@": "unquote-splicing" }[prefix];
  return stream.more !== undefined && form === stream.more ? form : [name, form];
}

/** @type {Record<string, Reader>} */
export const $standardReaders = {
  "": $readAtom,
  "(": $readList,
  ")": (stream) => {
    throw new Error(`Unexpected ) at ${stream.pos}`);
  },
  '"': $readDelimited,
  "|": $readDelimited,
  "'": $readPrefixed,
  "`": $readPrefixed,
  ",": $readPrefixed,
};

/**
 * One for the whole program, even if its files each have a copy of these functions.
 * @type {{ table: Record<string, Reader>, standard: object, end: object, witness?: Witness }}
 */
export const $reading = (/** @type {any} */ (globalThis)[Symbol.for("polylisp.dax.reader")] ??= {
  table: { ...$standardReaders },
  standard: $standardReaders,
  end: {},
});

export function $hasCustomReader() {
  const { table, standard } = $reading;
  return Object.keys({ ...table, ...standard }).some((key) => table[key] !== Reflect.get(standard, key));
}

/** @type {Reader} */
export function $read(stream) {
  const next = $peekCode(stream);
  if (next === undefined) return $reading.end;
  const start = stream.pos;
  const form = ($reading.table[next] || $reading.table[""])(stream);
  if (stream.pos === start) throw new Error(`The reader for ${next} did not move on from ${start}`);
  if (Array.isArray(form)) $reading.witness?.(form, start, stream.pos);
  return form;
}

/** @param {Stream} stream */
export function $readAll(stream) {
  const forms = [];
  for (let form = $read(stream); form !== $reading.end; form = $read(stream)) forms.push(form);
  return forms;
}

/** @param {string} text @param {unknown} [more] */
export function $readString(text, more) {
  const form = $read($stream(text, more));
  return form === $reading.end ? undefined : form;
}

export const $reader = {
  stream: $stream,
  read: $read,
  "read-all": $readAll,
  "read-string": $readString,
  "read-table": $reading.table,
};

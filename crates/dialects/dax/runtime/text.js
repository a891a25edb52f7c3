// Strings, and values as the REPL shows them.

import { $isNumeric, $isPlain } from "./lists.js";

/** @param {string} text @param {number} index */
export function $char(text, index) {
  return text.charAt(index);
}

/** @param {string} text @param {number} index */
export function $code(text, index) {
  return text.charCodeAt(index);
}

/** @param {string} text @param {number} from @param {number} [upto] */
export function $clip(text, from, upto) {
  return text.substring(from, upto);
}

/** @param {string} text */
export function $inner(text) {
  return text.substring(1, text.length - 1);
}

/** @param {string} text @param {string} part @param {number} [from] */
export function $search(text, part, from) {
  const index = text.indexOf(part, from ?? 0);
  return index < 0 ? undefined : index;
}

/** @param {string} text @param {string} separator */
export function $split(text, separator) {
  return text === "" || separator === "" ? [] : text.split(separator);
}

/** @param {string} text */
export function $number(text) {
  const number = parseFloat(text);
  return Number.isNaN(number) ? undefined : number;
}

/** @param {number} code */
export function $isDigitCode(code) {
  return code > 47 && code < 58;
}

/** @type {Record<string, string>} */
export const $escapes = { "\n": "\\n", "\r": "\\r", '"': '\\"', "\\": "\\\\" };

/** @param {string} text */
export function $escape(text) {
  return `"${String(text).replace(/[\n\r"\\]/g, (special) => $escapes[special])}"`;
}

/** @param {unknown} value */
export function $showAtom(value) {
  if (value == null) return "nil";
  if (typeof value === "string") return $escape(value);
  if (typeof value === "function") return "function";
  if (typeof value !== "number" || Number.isFinite(value)) return String(value);
  return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

/**
 * Starts to show a list: its items come first, then its keys.
 * @param {any} list
 * @returns {{ list: any, keys: string[] | undefined, count: number, shown: number }}
 */
export function $showing(list) {
  if ($isPlain(list)) return { list, keys: undefined, count: list.length, shown: 0 };
  const keys = [];
  for (const key in list) keys.push(key);
  return { list, keys, count: keys.length, shown: 0 };
}

/** Keeps its own stack, so that no list is too deep. @param {unknown} value */
export function $str(value) {
  if (typeof value !== "object" || value === null) return $showAtom(value);
  const open = [$showing(value)];
  const enclosing = new Set([value]);
  let text = "(";
  while (open.length > 0) {
    const top = open[open.length - 1];
    if (top.shown === top.count) {
      text += ")";
      enclosing.delete(top.list);
      open.pop();
      continue;
    }
    if (top.shown > 0) text += " ";
    const key = top.keys ? top.keys[top.shown] : top.shown;
    if (typeof key === "string" && !$isNumeric(key)) text += `${key}: `;
    top.shown++;
    const item = top.list[key];
    if (typeof item !== "object" || item === null) {
      text += $showAtom(item);
    } else if (enclosing.has(item)) {
      text += "circular";
    } else {
      text += "(";
      enclosing.add(item);
      open.push($showing(item));
    }
  }
  return text;
}

/** @param {unknown} value */
export function $echo(value) {
  if (value != null) console.log($str(value));
}

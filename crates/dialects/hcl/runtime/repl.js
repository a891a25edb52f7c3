/**
 * Prints a value as Node's inspector would, but in HCL's notation.
 * @param {unknown} value
 */
export function $echo(value) {
  const { inspect } = Reflect.get(globalThis, Symbol.for("polylisp.console")) ?? require("node:util");
  if (value instanceof Error) return console.log(`[${value}]`);
  const quoted = /(?<![\w/])(['"`])((?:\\.|(?!\1)[^\\\n])*)\1/;
  const pattern = /(?<![^\s])\/(?:\\.|[^\\/\n])+\/[a-z]*/;
  const token = new RegExp(`${quoted.source}|${pattern.source}|[,:](?=\\s)|\\[\\]|\\{\\}`, "g");
  console.log(inspect(value, { depth: null }).replace(token, $respell));
}

/**
 * @param {string} token A string, a regular expression, punctuation or an empty collection.
 * @param {string | undefined} quote
 * @param {string} contents
 */
function $respell(token, quote, contents) {
  if (quote) return `"${contents.replace(/\\.|"/g, (part) => ({ '"': '\\"', "\\'": "'" })[part] ?? part)}"`;
  if (token === "[]" || token === "{}") return `${token[0]} ${token[1]}`;
  return token.length > 1 ? token : "";
}

/** @param {string} specifier */
export function $import(specifier) {
  return import(specifier);
}

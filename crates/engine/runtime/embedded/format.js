// `util.format`, which is what `console.log` does with its arguments, and `console.table`.
import { inspect } from "./inspect.js";
import { widthOf } from "./layout.js";

/** @typedef {Partial<import("./inspect.js").Options>} Options */

/** Whether an object's way of becoming text is the user's own. @param {any} value */
function hasOwnText(value) {
  if (typeof value[Symbol.toPrimitive] === "function" && !(value instanceof Date)) return true;
  if (typeof value.toString !== "function") return false;
  let owner = value;
  while (!Object.hasOwn(owner, "toString")) owner = Object.getPrototypeOf(owner);
  if (owner === value || !Object.hasOwn(owner, "constructor")) return true;
  return !Function.prototype.toString.call(owner.constructor).includes("[native code]");
}

/** @param {any} value @param {(value: any) => number} convert */
function numeric(value, convert) {
  return typeof value === "symbol" ? "NaN" : inspect(convert(value));
}

/** @type {Record<string, (value: any, options: Options) => string>} */
const directives = {
  s(value, options) {
    if (typeof value === "number" || typeof value === "bigint") return inspect(value);
    if (typeof value !== "object" || value === null || hasOwnText(value)) return String(value);
    return inspect(value, { ...options, depth: 0, colors: false, compact: 3 });
  },
  d: (value) => (typeof value === "bigint" ? `${value}n` : numeric(value, Number)),
  i: (value) => (typeof value === "bigint" ? `${value}n` : numeric(value, parseInt)),
  f: (value) => numeric(value, parseFloat),
  j(value) {
    try {
      return `${JSON.stringify(value)}`;
    } catch (error) {
      if (error instanceof TypeError && /circular/i.test(error.message)) return "[Circular]";
      throw error;
    }
  },
  o: (value, options) => inspect(value, { ...options, showHidden: true, depth: 4 }),
  O: (value, options) => inspect(value, options),
  c: () => "",
};

/** @param {Options} options @param {unknown[]} values */
export function formatWithOptions(options, ...values) {
  let next = 0;
  const parts = [];
  if (typeof values[0] === "string" && values.length > 1) {
    next = 1;
    parts.push(
      values[0].replace(/%([sdifjoOc%])/g, (whole, letter) => {
        if (letter === "%") return "%";
        return next < values.length ? directives[letter](values[next++], options) : whole;
      }),
    );
  }
  for (const value of values.slice(next)) {
    parts.push(typeof value === "string" ? value : inspect(value, options));
  }
  return parts.join(" ");
}

/** @param {unknown[]} values */
export const format = (...values) => formatWithOptions({}, ...values);

/** @param {unknown} value @returns {value is Record<string, unknown>} */
const isObject = (value) => Object(value) === value;

/** @param {unknown} value */
function cell(value) {
  const isWide = isObject(value) && !Array.isArray(value) && Object.keys(value).length > 2;
  return inspect(value, { depth: isWide ? -1 : 0, maxArrayLength: 3, breakLength: Infinity });
}

/** @param {object} data @param {string[]} [wanted] @returns {string[][]} Headed by their titles. */
function columnsOf(data, wanted) {
  if (data instanceof Map || data instanceof Set) {
    const index = ["(iteration index)", ...Array.from(data.keys(), (_, at) => `${at}`)];
    const keys = data instanceof Map ? [["Key", ...Array.from(data.keys(), cell)]] : [];
    return [index, ...keys, ["Values", ...Array.from(data.values(), cell)]];
  }
  const rows = Object.values(data);
  const names = wanted ?? rows.flatMap((row) => (isObject(row) ? Object.keys(row) : []));
  const fields = Object.keys(Object.fromEntries(names.map((name) => [name, true]))).map((name) => [
    name,
    ...rows.map((row) => (isObject(row) && Object.hasOwn(row, name) ? cell(row[name]) : "")),
  ]);
  const values = ["Values", ...rows.map((row) => (isObject(row) ? "" : cell(row)))];
  const hasValues = !wanted && !rows.every(isObject);
  return [["(index)", ...Object.keys(data)], ...fields, ...(hasValues ? [values] : [])];
}

/** Gives nothing for data that has no rows. @param {unknown} data @param {string[]} [wanted] */
export function table(data, wanted) {
  if (typeof data !== "object" || data === null) return undefined;
  const columns = columnsOf(data, wanted);
  const widths = columns.map((column) =>
    column.reduce((it, text) => Math.max(it, widthOf(text)), 0),
  );
  /** @param {string} corners */
  const rule = ([left, middle, right]) =>
    left + widths.map((width) => "─".repeat(width + 2)).join(middle) + right;
  const [titles, ...rows] = columns[0].map((_, row) => {
    const cells = columns.map((it, at) => it[row] + " ".repeat(widths[at] - widthOf(it[row])));
    return `│ ${cells.join(" │ ")} │`;
  });
  return [rule("┌┬┐"), titles, rule("├┼┤"), ...rows, rule("└┴┘")].join("\n");
}

import { $spend } from "../../../dialect/runtime/hosted.js";
import { $isFinite } from "./decimal.js";
import { $lambda } from "./functions.js";
import { $counted, $typeof } from "./values.js";

/**
 * @typedef {import("./values.js").Value} Value
 *
 * How a value that holds others is written. `labels` go before the items.
 * @typedef {{ open: string, close: string, between: string, items: Value[], labels?: string[] }} Group
 */

/**
 * Writes without recursion, since a loop can nest values deeper than the stack goes.
 * @param {Value} value @param {(value: Value) => string | Group} describe
 */
export function $write(value, describe) {
  /** @type {{ group: Group, next: number }[]} */
  const unfinished = [];
  for (let text = ""; ; ) {
    const group = describe(value);
    text += typeof group === "string" ? $counted(group) : group.open;
    if (typeof group !== "string") unfinished.push({ group, next: 0 });
    let top;
    while ((top = unfinished.at(-1)) && top.next === top.group.items.length) {
      text += top.group.close;
      unfinished.pop();
    }
    if (!top) return text;
    $spend(1);
    if (top.next > 0) text += top.group.between;
    text += $counted(top.group.labels?.[top.next] ?? "");
    value = top.group.items[top.next++];
  }
}

/** @param {Value} value @returns {string | Group} */
function $describe(value) {
  switch ($typeof(value)) {
    case "Vector":
    case "Set":
      return { open: "[", close: "]", between: ",", items: value.items ?? value };
    case "HashMap": {
      const labels = Object.keys(value).map((key) => `${key.slice(1)} -> `);
      return { open: "{", close: "}", between: ", ", items: Object.values(value), labels };
    }
    case "Just":
      return { open: "Just(", close: ")", between: "", items: [value.value] };
    case "Nothing":
      return "Nothing";
    case "Function":
      return "<lambda function>";
    default:
      return `${value}`;
  }
}

/** @param {Value} value @returns {string | Group} */
function $describeAsJson(value) {
  while ($typeof(value) === "Just") value = value.value;
  switch ($typeof(value)) {
    case "HashMap": {
      const labels = Object.keys(value).map((key) => `${JSON.stringify(key.slice(1))}:`);
      return { open: "{", close: "}", between: ",", items: Object.values(value), labels };
    }
    case "Fraction":
      return `{"numerator":${value.numerator},"denominator":${value.denominator}}`;
    case "Number":
      return $isFinite(value) ? `${value}` : "null";
    case "Nothing":
      return "null";
    case "String":
    case "Function":
      return JSON.stringify($describe(value));
    default:
      return $describe(value);
  }
}

/** @param {Value} value @returns {string} */
export function $str(value) {
  return typeof value === "number" || typeof value === "string"
    ? `${value}`
    : $write(value, $describe);
}

/** @param {Value} value */
export function $toJson(value) {
  return $write(value, $describeAsJson);
}

/** @param {Value[]} values */
export function $printAll(values) {
  console.log(values.map((value) => $counted($str(value))).join(" "));
}

export const $print = $lambda(-1, (...values) => $printAll(values));

/** @param {Value} value What the REPL does with it. */
export function $echo(value) {
  if (value !== undefined) $printAll([value]);
}

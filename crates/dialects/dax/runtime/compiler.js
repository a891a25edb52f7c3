// A program's requests to the compiler. src/host.rs answers them.

import { $compiler } from "../../../dialect/runtime/compiler.js";
import { $identifier, $isRawLiteral, $isStringLiteral } from "./forms.js";
import { $hasCustomReader } from "./reader.js";
import { $inner } from "./text.js";
import { $isObject, $keyArguments, $setKey } from "./values.js";
import { $decode, $encode, $hold } from "./wire.js";

/** @typedef {Record<string, any>} Entry */

/** @type {Record<string, Entry>[]} */
export const $environment = [{}];

export const $indentLevel = 0;

export const $stage = {
  /** How many frames of the environment stand for the compiler's own. */
  base: 1,
  /** What `setenv` has done to those frames since the compiler last heard. @type {object[]} */
  bindings: [],
  /** The forms that the running special form has compiled. @type {unknown[] | undefined} */
  parts: undefined,
};

/** Describes the `changed` keys of an entry. @param {string} name @param {Entry} entry @param {Entry} changed */
export function $binding(name, entry, changed) {
  /** @param {string} key */
  const held = (key) => (key in changed && entry[key] ? $hold(entry[key]) : null);
  return {
    name,
    toplevel: Boolean(changed.toplevel),
    variable: Boolean(entry.variable),
    transforms: "macro" in changed || "special" in changed,
    macro: held("macro"),
    special: held("special"),
    stmt: Boolean(entry.stmt),
    substitutes: "symbol" in changed,
    symbol: $encode(changed.symbol),
  };
}

/** @param {unknown} name @param {unknown[]} rest */
export function $setenv(name, ...rest) {
  if (typeof name !== "string") return undefined;
  const changed = { ...$keyArguments(rest.at(-1)) };
  delete changed._stash;
  const depth = changed.toplevel ? 0 : $environment.length - 1;
  const frame = $environment[depth];
  const entry = Object.assign(Object.hasOwn(frame, name) ? frame[name] : {}, changed);
  $setKey(frame, name, entry);
  if (depth < $stage.base) $stage.bindings.push($binding(name, entry, changed));
  return entry;
}

/** Tells the compiler of the variables of a file that is already compiled. @param {string[]} names */
export function $declare(names) {
  for (const name of names) $setenv(name, { _stash: true, variable: true, toplevel: true });
}

export function $changes() {
  return { bindings: $stage.bindings.splice(0), reader: $hasCustomReader() };
}

/** @param {string} ask @param {{ form?: unknown, text?: string, number?: number }} details */
export function $ask(ask, details) {
  const form = $encode(details.form);
  const frames = $environment.slice($stage.base).map((frame) => {
    return Object.entries(frame).map(([name, entry]) => $binding(name, entry, entry));
  });
  return $compiler().request("dax", { ...details, ask, form, frames, changes: $changes() });
}

/** @param {unknown} form */
export function $eval(form) {
  return $compiler().run($ask("eval", { form }));
}

/** @param {string} path */
export function $load(path) {
  return $compiler().run($ask("load", { text: String(path) }));
}

/** @param {string} path @returns {string} */
export function $compileFile(path) {
  return $ask("compile-file", { text: String(path) });
}

/** @param {unknown} form */
export function $macroexpand(form) {
  return $decode($ask("macroexpand", { form }));
}

/** @param {unknown} form */
export function $expandOnce(form) {
  return $decode($ask("expand1", { form }));
}

/** @param {unknown} form @param {number} [depth] */
export function $quasiexpand(form, depth) {
  return $decode($ask("quasiexpand", { form, number: depth }));
}

/** @param {unknown} name @returns {boolean} */
export function $isBound(name) {
  return typeof name === "string" && $ask("bound?", { text: name });
}

export function $indentation() {
  return "  ".repeat(Reflect.get(globalThis, "indent_level"));
}

/** @param {unknown} atom */
export function $compileAtom(atom) {
  if (typeof atom !== "string") return String(atom);
  if ($isRawLiteral(atom)) return $inner(atom);
  if ($isStringLiteral(atom)) return atom.replaceAll("\n", "\\n").replaceAll("\r", "\\r");
  return atom === "nil" ? "undefined" : $identifier(atom);
}

/**
 * Inside a special form a list gives a numbered mark, which the compiler replaces with the list's
 * code once it knows the variables around it (src/lower/tokens.rs).
 * @param {unknown} form @param {unknown[]} rest @returns {string}
 */
export function $compile(form, ...rest) {
  const isStatement = Boolean($keyArguments(rest.at(-1)).stmt);
  if (form == null) return "";
  if (!$isObject(form)) {
    return isStatement ? `${$indentation()}${$compileAtom(form)};\n` : $compileAtom(form);
  }
  if ($stage.parts) {
    const index = $stage.parts.push(form) - 1;
    return isStatement ? `\x01${index}\x03` : `\x01${index}\x02`;
  }
  return $ask("compile", { form, number: Number(isStatement) });
}

/** @param {unknown[]} parameters @param {unknown} body @param {unknown[]} rest */
export function $compileFunction(parameters, body, ...rest) {
  const { name, prefix } = $keyArguments(rest.at(-1));
  const title = `${prefix ? `${prefix} ` : ""}function ${$compile(name)}`;
  const statements = $compile(body, { _stash: true, stmt: true });
  return `${title}(${parameters.map($compileAtom).join(", ")}) {\n${statements}${$indentation()}}`;
}

/** Runs JavaScript in the global scope. @param {string} code */
export function $runText(code) {
  return globalThis.eval(code);
}

/** @param {string} path @param {unknown[]} rest @returns {string} */
export function $showFile(path, ...rest) {
  const { expanded } = $keyArguments(rest.at(-1));
  return $ask("show-file", { text: String(path), number: expanded ? 1 : 0 });
}

export const $compilerModule = {
  run: $runText,
  eval: $eval,
  expand: $macroexpand,
  compile: $compile,
  "show-file": $showFile,
};

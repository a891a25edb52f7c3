// What the compiler calls for the REPL.

import { $cell, $cells, $function, $provideValue, $unbound } from "../../klambda/runtime/cells.js";
import { $run } from "../../klambda/runtime/control.js";
import { $boolean } from "../../klambda/runtime/data.js";
import { $standardInput, $stoutput, $writeString } from "../../klambda/runtime/streams.js";
import { $switches } from "./system.js";

/** @param {{ offset: number, echo: string, text: string, asks: boolean }} entry */
export function $runEntry({ offset, echo, text, asks }) {
  $cell("shen.*it*").value = text;
  // The REPL reads standard input too, so the program must not read ahead.
  if (echo === "each") $provideValue("*stinput*", () => $standardInput(1));
  const outcome = $run($function("shen.enter"), { offset }, Symbol.for(echo), $boolean(asks));
  return outcome instanceof Promise ? outcome.then(() => null) : null;
}

export function $startChecking() {
  $switches.tc = true;
}

/** @param {string} text */
export function $printLines(text) {
  $writeString(text, $stoutput());
}

export function $replState() {
  const defined = [...$cells.values()].filter((cell) => cell.function || cell.value !== $unbound);
  const names = defined.map((cell) => cell.name).filter((name) => !name.startsWith("shen."));
  return { checks: $switches.tc, names };
}

// Evaluation at run time, by the compiler.

import { $compiler } from "../../../dialect/runtime/compiler.js";
import { $definitions, $relink } from "./cells.js";
import { $machine } from "./control.js";
import { $Cons } from "./data.js";
import { $encode } from "./wire.js";

/**
 * @typedef {import("./control.js").Outcome} Outcome
 * @typedef {import("../../../dialect/runtime/compiler.js").Chunk} Chunk
 */

/** @param {Chunk} chunk @param {unknown[]} values @param {number} room @returns {Outcome} */
export function $runChunk(chunk, values, room) {
  const replaced = $definitions.replaced;
  const outcome = $compiler().run(chunk, values)(room - 4);
  return $definitions.replaced === replaced ? outcome : $relink(outcome);
}

/** @param {unknown} form @param {number} room @returns {Outcome} */
export function $evalKl(form, room) {
  if (!(form instanceof $Cons)) return form;
  $machine.flush?.();
  /** @type {unknown[]} */
  const values = [];
  return $runChunk($compiler().request("shen", { kl: $encode(form, values) }), values, room);
}

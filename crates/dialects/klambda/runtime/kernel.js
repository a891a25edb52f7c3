// What an official kernel needs of its port.

import { $compiler } from "../../../dialect/runtime/compiler.js";
import { $routine } from "./calls.js";
import { $function } from "./cells.js";
import { $then } from "./control.js";
import { $array, $character } from "./data.js";
import { $runChunk } from "./eval.js";
import { $readByte, $stoutput, $writeString } from "./streams.js";

const $kernel = { isBooted: false };

/** @param {number} room */
export function $bootKernel(room) {
  if ($kernel.isBooted) return null;
  const chunk = $compiler().request("shen", { kernel: true });
  $kernel.isBooted = true;
  return $runChunk(chunk, [], room);
}

/** @param {string} text @param {"each" | "last" | "none"} echo @param {number} room */
export function $evalWithKernel(text, echo, room) {
  // The kernel's reader takes bytes, and needs the last comment to be ended.
  const bytes = Array.from(new TextEncoder().encode(`${text}\n`), $character).join("");
  const place = new Error();
  return $routine(room, function* (call) {
    try {
      const forms = $array(yield call($function("read-from-string"), bytes));
      for (const [index, form] of forms.entries()) {
        const value = yield call($function("eval"), form);
        if (echo === "each" || (echo === "last" && index === forms.length - 1)) {
          $writeString(yield call($function("shen.app"), value, "\n", Symbol.for("shen.s")), $stoutput());
        }
      }
    } catch (error) {
      // The kernel keeps no positions, so the nearest place to the fault is the text as a whole.
      throw error instanceof Error ? Object.assign(place, { message: error.message }) : error;
    }
    return null;
  });
}

/** Raises an error that has no stack trace, which is most of the cost of one. @param {string} message */
export function $raiseUntraced(message) {
  throw Object.assign(Object.create(Error.prototype), { message });
}

/** @param {any} stream */
export function $readsCharacters(stream) {
  return typeof stream?.readString === "function";
}

/** @param {any} stream */
export function $writesCharacters(stream) {
  return typeof stream?.writeString === "function";
}

/** @param {any} stream @param {number} room */
export function $readCharacter(stream, room) {
  if ($readsCharacters(stream)) return stream.readString();
  return $then($readByte(stream), room, (_, byte) => (byte < 0 ? "" : $character(byte)));
}

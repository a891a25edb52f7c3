// Reads files, and takes from a stream as much text as makes whole forms.

import { $routine } from "../../klambda/runtime/calls.js";
import { $then } from "../../klambda/runtime/control.js";
import { $list, $true } from "../../klambda/runtime/data.js";
import { $host, $readByte, $readBytes, $wholePath } from "../../klambda/runtime/streams.js";

/** Reads UTF-8, or else takes each byte as a character, as old Shen files need. @param {Uint8Array} bytes */
function $textOf(bytes) {
  const text = new TextDecoder().decode(bytes);
  const isValid = !text.includes("\ufffd") || new TextEncoder().encode(text).length === bytes.length;
  return isValid ? text : Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

/** @param {unknown} path @param {number} room */
export function $fileBytes(path, room) {
  return $then($readBytes(path), room, (_, bytes) => $list(bytes));
}

/** @param {unknown} path @param {number} room */
export function $fileText(path, room) {
  return $then($readBytes(path), room, (_, bytes) => $textOf(bytes));
}

/** A file as the compiler takes it. @param {unknown} path @param {number} room */
export function $fileSource(path, room) {
  // The sandbox has no files, but the compiler may be allowed to read a source.
  if (!$host.process && $host[Symbol.for("polylisp.console")]) return { path: $wholePath(path) };
  return $then($readBytes(path), room, (_, bytes) => {
    const isUtf16 = bytes[0] + bytes[1] === 0xff + 0xfe;
    return isUtf16 ? { path, bytes: [...bytes] } : { path, text: $textOf(bytes) };
  });
}

/** Follows just enough of the syntax to know whether the text so far could end here. */
class $Scanner {
  constructor() {
    /** @type {"code" | "string" | "line" | "block"} */
    this.within = "code";
    this.brackets = 0;
    this.comments = 0;
    this.previous = "";
    this.hasCode = false;
  }

  /** @param {string} next */
  take(next) {
    const pair = this.previous + next;
    this.previous = pair === "\\*" || pair === "*\\" ? "" : next;
    if (this.within === "string") {
      if (next === '"') this.within = "code";
    } else if (this.within === "line") {
      if (next === "\n") this.within = "code";
    } else if (pair === "\\*") {
      this.comments++;
      this.within = "block";
    } else if (this.within === "block") {
      if (pair === "*\\" && --this.comments === 0) this.within = "code";
    } else if (pair === "\\\\") this.within = "line";
    else {
      if (next === '"') this.within = "string";
      else if (next === "(" || next === "[") this.brackets++;
      else if (next === ")" || next === "]") this.brackets--;
      this.hasCode ||= next > " " && next !== "\\";
    }
  }

  isWhole() {
    return this.hasCode && this.within === "code" && this.brackets <= 0;
  }
}

/**
 * Reads past the first white space, or line end, that is outside all forms.
 * @param {unknown} stream @param {unknown} wantsLine @param {number} room
 */
export function $readText(stream, wantsLine, room) {
  return $routine(room, function* () {
    const scanner = new $Scanner();
    const bytes = [];
    for (;;) {
      let byte = $readByte(stream);
      if (typeof byte !== "number") byte = /** @type {number} */ (yield byte);
      if (byte < 0) break;
      bytes.push(byte);
      scanner.take(String.fromCharCode(byte));
      if ((wantsLine === $true ? byte === 10 : byte <= 32) && scanner.isWhole()) break;
    }
    if (!scanner.hasCode) throw new Error("error: empty stream");
    return $textOf(Uint8Array.from(bytes)).trim();
  });
}

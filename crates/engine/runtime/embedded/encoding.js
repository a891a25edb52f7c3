// TextEncoder and TextDecoder, for UTF-8.
import { native, needsNode } from "./native.js";

export class TextEncoder {
  get encoding() {
    return "utf-8";
  }

  encode(text = "") {
    return native.encode(`${text}`);
  }

  /** @param {string} text @param {Uint8Array} into */
  encodeInto(text, into) {
    const bytes = native.encode(text);
    let written = Math.min(bytes.length, into.length);
    while (written < bytes.length && isContinuation(bytes[written])) written--;
    into.set(bytes.subarray(0, written));
    return { read: native.decode(bytes.subarray(0, written), false)?.length, written };
  }
}

/** @param {number} byte */
const isContinuation = (byte) => (byte & 0xc0) === 0x80;

/** Where an unfinished character at the end starts, or else the length. @param {Uint8Array} bytes */
function endOfWhole(bytes) {
  for (let have = 1; have <= 3 && have <= bytes.length; have++) {
    const byte = bytes[bytes.length - have];
    if (isContinuation(byte)) continue;
    const needs = byte > 0xf4 || byte < 0xc2 ? 1 : byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2;
    return needs > have ? bytes.length - have : bytes.length;
  }
  return bytes.length;
}

/** @param {ArrayBufferLike | ArrayBufferView} data */
export const bytesOf = (data) =>
  ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);

export class TextDecoder {
  #carried = new Uint8Array();
  #isAtStart = true;

  constructor(label = "utf-8", { fatal = false, ignoreBOM = false } = {}) {
    if (!/^\s*utf-?8\s*$/i.test(label)) throw needsNode(`TextDecoder for ${label}`);
    this.encoding = "utf-8";
    this.fatal = fatal;
    this.ignoreBOM = ignoreBOM;
  }

  /** @param {ArrayBufferLike | ArrayBufferView} data */
  decode(data = new Uint8Array(), { stream = false } = {}) {
    let bytes = bytesOf(data);
    if (this.#carried.length > 0) {
      const joined = new Uint8Array(this.#carried.length + bytes.length);
      joined.set(this.#carried);
      joined.set(bytes, this.#carried.length);
      bytes = joined;
    }
    const end = stream ? endOfWhole(bytes) : bytes.length;
    this.#carried = bytes.slice(end);
    const text = native.decode(bytes.subarray(0, end), Boolean(this.fatal));
    if (text === undefined) {
      const error = new TypeError("The encoded data was not valid for encoding utf-8");
      throw Object.assign(error, { code: "ERR_ENCODING_INVALID_ENCODED_DATA" });
    }
    const hasMark = this.#isAtStart && !this.ignoreBOM && text.startsWith("\uFEFF");
    this.#isAtStart = !stream || (this.#isAtStart && text === "");
    return hasMark ? text.slice(1) : text;
  }
}

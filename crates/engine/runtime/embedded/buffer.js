// The part of Buffer that reading and writing files calls for.
import { native, withStubs } from "./native.js";

/** @typedef {{ encode(text: string): Uint8Array, decode(bytes: Uint8Array): string }} Codec */

/** @param {ArrayLike<number>} units */
function fromUnits(units) {
  const PIECE = 8192;
  let text = "";
  for (let start = 0; start < units.length; start += PIECE) {
    text += String.fromCharCode(...Array.prototype.slice.call(units, start, start + PIECE));
  }
  return text;
}

/** @param {string} text */
const unitsOf = (text) => Uint16Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));

/** @type {Codec} */
const latin1 = { encode: (text) => new Uint8Array(unitsOf(text)), decode: fromUnits };

/** @param {string} text */
function fromBase64(text) {
  const digits = text.replace(/=.*/s, "").replaceAll("-", "+").replaceAll("_", "/");
  const clean = digits.replace(/[^A-Za-z0-9+/]/g, "");
  return latin1.encode(atob(clean.length % 4 === 1 ? clean.slice(0, -1) : clean));
}

/** @type {Record<string, Codec>} */
const codecs = {
  utf8: { encode: native.encode, decode: (bytes) => native.decode(bytes, false) ?? "" },
  latin1,
  binary: latin1,
  ascii: { ...latin1, decode: (bytes) => fromUnits(bytes.map((byte) => byte & 127)) },
  utf16le: {
    encode: (text) => new Uint8Array(unitsOf(text).buffer),
    decode: (bytes) =>
      fromUnits(new Uint16Array(Uint8Array.from(bytes).buffer, 0, bytes.length >> 1)),
  },
  hex: {
    encode: (text) => Uint8Array.from(text.match(/[\da-f]{2}/giy) ?? [], (it) => parseInt(it, 16)),
    decode: (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(""),
  },
  base64: { encode: fromBase64, decode: (bytes) => btoa(fromUnits(bytes)) },
  base64url: {
    encode: fromBase64,
    decode: (bytes) =>
      btoa(fromUnits(bytes)).replace(/=+$/, "").replaceAll("+", "-").replaceAll("/", "_"),
  },
};

/** @param {string | null} [encoding] */
function codec(encoding) {
  const name = (encoding ?? "utf8").toLowerCase().replace("-", "");
  if (Object.hasOwn(codecs, name)) return codecs[name];
  const error = new TypeError(`Unknown encoding: ${encoding}`);
  throw Object.assign(error, { code: "ERR_UNKNOWN_ENCODING" });
}

/** Its `from` and `slice` do not fit those of Uint8Array, on Node either. @type {any} */
const Bytes = Uint8Array;

export class Buffer extends Bytes {
  /** @param {any} data @param {any} [encodingOrStart] @param {number} [length] @returns {any} */
  static from(data, encodingOrStart, length) {
    if (data instanceof ArrayBuffer)
      return Reflect.construct(Buffer, [data, encodingOrStart, length]);
    if (typeof data === "string") return Buffer.from(codec(encodingOrStart).encode(data).buffer);
    return Buffer.from(Uint8Array.from(data.type === "Buffer" ? data.data : data).buffer);
  }

  /** @param {number} size @param {number | string} fill @param {string} [encoding] */
  static alloc(size, fill = 0, encoding) {
    const buffer = Buffer.from(new ArrayBuffer(size));
    if (typeof fill === "number") return buffer.fill(fill);
    const pattern = Buffer.from(fill, encoding);
    return buffer.map(
      (/** @type {number} */ _, /** @type {number} */ at) => pattern[at % pattern.length],
    );
  }

  /** @param {number} size */
  static allocUnsafe(size) {
    return Buffer.alloc(size);
  }

  /** @param {Uint8Array[]} parts */
  static concat(parts, length = parts.reduce((sum, part) => sum + part.length, 0)) {
    const whole = Buffer.alloc(length);
    let at = 0;
    for (const part of parts) {
      whole.set(part.subarray(0, length - at), at);
      at = Math.min(length, at + part.length);
    }
    return whole;
  }

  /** @param {unknown} value */
  static isBuffer(value) {
    return value instanceof Buffer;
  }

  /** @param {string | Uint8Array} data @param {string} [encoding] */
  static byteLength(data, encoding) {
    return (typeof data === "string" ? codec(encoding).encode(data) : data).byteLength;
  }

  /** @param {string} [encoding] @param {number} [start] @param {number} [end] */
  toString(encoding, start, end) {
    return codec(encoding).decode(this.subarray(start, end));
  }

  toJSON() {
    return { type: "Buffer", data: Array.from(this.values()) };
  }

  /** @param {number} [start] @param {number} [end] */
  slice(start, end) {
    return this.subarray(start, end);
  }

  /** @param {Uint8Array} other */
  equals(other) {
    return other.length === this.length && other.every((byte, at) => byte === this[at]);
  }

  /** @param {Uint8Array} target */
  copy(target, at = 0, start = 0, end = this.length) {
    const part = this.subarray(start, Math.min(end, start + target.length - at));
    target.set(part, at);
    return part.length;
  }

  [Symbol.for("nodejs.util.inspect.custom")]() {
    const SHOWN = 50;
    const digits = this.toString("hex", 0, SHOWN).replace(/..(?!$)/g, "$& ");
    const more = this.length - SHOWN;
    return `<Buffer ${digits}${more > 0 ? ` ... ${more} more byte${more > 1 ? "s" : ""}` : ""}>`;
  }
}

const numbers = ["Int16", "UInt16", "Int32", "UInt32", "Float", "Double"];
const kinds = ["Int8", "UInt8", ...numbers.flatMap((kind) => [`${kind}LE`, `${kind}BE`])];
const accessors = kinds.map((kind) => `read${kind} write${kind}`).join(" ");
withStubs(Buffer.prototype, "Buffer", `compare write ${accessors}`);

export class SnippetPosition {
  static unknown = new SnippetPosition("", -1, -1, -1);

  /** @param {string} source @param {number} startIndex @param {number} endIndex @param {number} line */
  constructor(source, startIndex, endIndex, line) {
    this.source = source;
    this.startIndex = startIndex;
    this.endIndex = endIndex;
    this.line = line;
  }

  get start() {
    return this.startIndex > 0 ? this.startIndex - this.source.lastIndexOf("\n", this.startIndex - 1) - 1 : this.startIndex;
  }

  get end() {
    return this.start + this.length;
  }

  get length() {
    return this.endIndex - this.startIndex;
  }
}

/**
 * Gives a function from the compiler's offsets, which count bytes and take `\r\n` for one, to a
 * position. It is quickest when the offsets come in order.
 * @param {string} source
 */
export function locator(source) {
  let [offset, index, line] = [0, 0, 1];
  /** @param {number} wanted */
  function advance(wanted) {
    if (wanted < offset) [offset, index, line] = [0, 0, 1];
    while (offset < wanted) {
      const code = source.codePointAt(index) ?? 0;
      const isPair = code > 0xffff || source.startsWith("\r\n", index);
      index += isPair ? 2 : 1;
      offset += code < 0x80 ? 1 : code < 0x800 ? 2 : code <= 0xffff ? 3 : 4;
      if (source[index - 1] === "\n") line++;
    }
    return index;
  }
  return (/** @type {number} */ start, /** @type {number} */ end) => {
    const [startIndex, firstLine] = [advance(start), line];
    return new SnippetPosition(source, startIndex, advance(end), firstLine);
  };
}

export class RuntimeError extends Error {
  static kind = "RuntimeError";

  /** @param {unknown} error A message, or what was thrown. @param {SnippetPosition} [position] */
  constructor(error, position) {
    if (typeof error === "string") super(error);
    else super(Object(error).message ?? String(error), { cause: error });
    this.position = position;
  }
}

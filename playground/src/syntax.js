// Colours and indentation. Whether the text is right is for the compiler to say.

import { StreamLanguage } from "@codemirror/language";

/**
 * @typedef {object} State
 * @property {string} closer What ends the string or comment that is open, if any.
 * @property {number[]} indents For the lines inside each open bracket.
 * @property {boolean} isHead The next token is the first of a form.
 */

/** @param {import("./languages.js").Language} language */
export function syntaxOf({ name, keywords, comments, hasRawStrings }) {
  const isKeyword = new Set(keywords.split(" "));
  const opensCall = name === "json" ? "[" : "(";

  /** @param {import("@codemirror/language").StringStream} stream @param {State} state */
  function readToCloser(stream, state) {
    const isString = state.closer === '"';
    while (state.closer && !stream.eol()) {
      if (stream.match(state.closer)) state.closer = "";
      else if (stream.next() === "\\" && isString && !hasRawStrings) stream.next();
    }
    return isString ? "string" : "comment";
  }

  /** @param {import("@codemirror/language").StringStream} stream @param {State} state */
  function token(stream, state) {
    if (state.closer) return readToCloser(stream, state);
    if (stream.eatSpace()) return null;
    if (comments.block && stream.match(comments.block.open)) {
      state.closer = comments.block.close;
      return readToCloser(stream, state);
    }
    if (comments.line && stream.match(comments.line)) return stream.skipToEnd(), "comment";

    const { isHead } = state;
    state.isHead = stream.peek() === opensCall;
    if (stream.eat(/[([{]/)) {
      state.indents.push(stream.column() + (state.isHead ? 2 : 1));
      return "punctuation";
    }
    if (stream.eat(/[)\]}]/)) return state.indents.pop(), "punctuation";
    if (stream.eat(/[,'`]/)) return "punctuation";

    if (stream.eat('"')) {
      state.closer = '"';
      readToCloser(stream, state);
      if (name !== "json" || !isHead) return "string";
    } else if (!stream.match(/^[^\s()[\]{}",;]+/)) stream.next();
    const word = stream.current();
    if (isKeyword.has(word)) return "keyword";
    if (/^[-+]?\.?\d/.test(word)) return "number";
    if (/^(true|false|nil|null|undefined|:.+)$/.test(word)) return "atom";
    return isHead ? "labelName" : null;
  }

  return StreamLanguage.define({
    name,
    startState: () => /** @type {State} */ ({ closer: "", indents: [], isHead: false }),
    token,
    indent: (state) => (state.closer ? null : (state.indents.at(-1) ?? 0)),
    languageData: { commentTokens: comments, closeBrackets: { brackets: ["(", "[", "{", '"'] } },
  });
}

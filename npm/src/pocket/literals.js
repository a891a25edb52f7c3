// What the literals are when the host says nothing: JavaScript's own values.

import { RuntimeError } from "./positions.js";

/** @param {string} name */
const absent = (name) => () => {
  throw new RuntimeError(`${name} is not implemented: give the parser and the interpreter \`literals\` that have it`);
};

/** @type {import("./index.js").PLLiterals} */
export const PLAIN_LITERALS = {
  Bool: { parser: (text) => text === "true", factory: Boolean },
  Int: { parser: Number, factory: Number },
  Float: { parser: Number, factory: Number },
  String: { parser: String, factory: String },
  FractionNumber: { parser: String, factory: absent("FractionNumber") },
  Vector: { parser: absent("Vector"), factory: absent("Vector") },
  HashMap: { parser: absent("HashMap"), factory: absent("HashMap") },
};

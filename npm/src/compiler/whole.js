// The compiler for all five languages. A browser must first import `index.js`.

import { Binary } from "./binary.js";
import { Session as AnySession } from "./session.js";

export class Session extends AnySession {
  static binary = new Binary(new URL("../../dist/polylisp.wasm", import.meta.url));
}

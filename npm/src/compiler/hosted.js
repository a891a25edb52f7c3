// A small compiler that answers only the Pocket and JSON Lisp APIs. A browser must first prepare it.

import { Binary } from "./binary.js";
import { Session as AnySession } from "./session.js";

export class Session extends AnySession {
  static binary = new Binary(new URL("../../dist/hosted.wasm", import.meta.url));
}

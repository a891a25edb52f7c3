// As `index.js`, but a smaller download: it knows only Shen, and only answers running programs.

import { Binary } from "./binary.js";
import { Session as AnySession } from "./session.js";

export { CompileError } from "./errors.js";

export class Session extends AnySession {
  static binary = new Binary(new URL("../../dist/shen.wasm", import.meta.url));
}

await Session.binary.prepare();

// Stands for the package's `compiler/whole.js`: the page hands the worker the bytes.

import { Binary } from "../../../npm/src/compiler/binary.js";
import { Session as AnySession } from "../../../npm/src/compiler/session.js";

export class Session extends AnySession {
  static binary = new Binary(() => Reflect.get(globalThis, "polylispBinary"));
}

// The compiler for all five languages, ready for use on every platform.

import { Session } from "./whole.js";

export { CompileError } from "./errors.js";
export { Session };

await Session.binary.prepare();

// The compiler, ready for use on every platform.

import { prepare } from "./binary.js";

export { CompileError } from "./errors.js";
export { Session } from "./session.js";

await prepare();

// Imported by a loaded module that needs the compiler, or the runtime that the compiler holds.

import { connected } from "../connection.js";

connected();

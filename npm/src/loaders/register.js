import { hookImport, hookRequire } from "./node.js";

hookRequire({});
hookImport({});

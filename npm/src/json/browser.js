import "../compiler/index.js";

export * from "./index.js";

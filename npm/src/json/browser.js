import { Session } from "../compiler/hosted.js";

export * from "./index.js";
export { default } from "./index.js";

await Session.binary.prepare();

import { join } from "node:path";
import { piece as dax } from "./dax.js";
import { piece as hcl } from "./hcl.js";
import { piece as ljsp } from "./json.js";
import { piece as pocket } from "./pocket.js";
import { piece as shen } from "./shen.js";

const LINES = 5_000;
const TYPIST = join(import.meta.dirname, "../typist.js");

/** @param {import("../bench.js").Bench} bench */
export default function (bench) {
  return Object.entries({ hcl, dax, shen, pocket, ljsp }).map(([extension, piece]) => ({
    name: `diagnose 5,000 lines, ${extension}`,
    contestants() {
      const count = Math.ceil(LINES / (piece(0).split("\n").length - 1));
      const file = bench.write(`edited.${extension}`, Array.from({ length: count }, (_, serial) => piece(serial)).join(""));
      const slip = extension === "ljsp" ? '["scoer-1", 1]' : "(scoer-1 1)";
      /** @param {string} name @param {string} line */
      const typing = (name, line) => ({ name, command: [process.execPath, TYPIST, bench.binary, file, line], timesItself: true, expects: /^[\d.]+$/ });
      return [
        typing("ours", slip),
        typing("with a bracket open", slip.slice(0, -1)),
        { name: "check", command: [bench.binary, "check", file], expects: "" },
      ];
    },
  }));
}

// The npm package's Pocket and JSON Lisp APIs, against the same program built as a module.

import { join } from "node:path";

const RUN = join(import.meta.dirname, "../programs/embedded/run.js");
const ORIGINAL = join(import.meta.dirname, "../peers/pocket-lisp.js");

/** Each level of depth doubles the calls. @type {Record<string, (depth: number) => string>} */
const TREES = {
  pocket: (depth) => `(defn walk [n] (if (== n 0) 1 (max (walk (- n 1)) (walk (- n 1))))) (print (walk ${depth}))`,
  ljsp: (depth) => `["defn", "walk", ["n"], ["if", ["=", "n", 0], 1, ["*", ["walk", ["-", "n", 1]], ["walk", ["-", "n", 1]]]]]
    ["print", ["walk", ${depth}]]`,
};
const [DEPTH, ORIGINAL_DEPTH] = [23, 18];

/** @param {import("../bench.js").Bench} bench */
export default function (bench) {
  return Object.entries(TREES).map(([extension, tree]) => ({
    name: `${extension} calls`,
    contestants() {
      const file = bench.write(`tree.${extension}`, tree(DEPTH));
      const ours = [
        { name: "ours", command: [process.execPath, RUN, file] },
        { name: "built", command: [process.execPath, bench.build(file)] },
      ];
      if (extension !== "pocket") return ours;
      const command = [process.execPath, ORIGINAL, bench.write("shallow.pocket", tree(ORIGINAL_DEPTH))];
      return [...ours, { name: "pocket-lisp", command, share: 2 ** (ORIGINAL_DEPTH - DEPTH) }];
    },
  }));
}

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";

const SQUINT = join(import.meta.dirname, "../peers/squint.js");

/** @param {number} serial */
export const piece = (serial) => `;; Scores a list of orders.
(def score-${serial}
  (# (orders limit)
    (var total 0)
    (for (order orders)
      (let (price (* order.count (get order "unit-price")))
        (if (> price limit)
          (set+ total (/ price 2))
          (set+ total (+ price ${serial})))))
    {name "score ${serial}" total total}))
`;

/** @param {import("../bench.js").Bench} bench */
export default function (bench) {
  const original = bench.peers.get("hcl");
  /** @param {string} source */
  function others(source) {
    const twin = join(import.meta.dirname, "../programs/squint", `${basename(source, ".hcl")}.cljs`);
    const compiled = execFileSync(process.execPath, [SQUINT, twin], { encoding: "utf8" });
    const squint = { name: "Squint", command: [process.execPath, bench.write("squint.mjs", compiled)] };
    if (!original) return [squint];
    // The original writes beside its source, so it gets a copy.
    return [squint, { name: "hcl", command: [...original, "-n", bench.write(basename(source), readFileSync(source, "utf8"))] }];
  }
  return [...bench.workloads("hcl", others), ...bench.compiling("hcl", piece), ...bench.startUp("hcl", '(console.log "Hello")')];
}

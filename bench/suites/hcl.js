import { readFileSync } from "node:fs";
import { basename } from "node:path";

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
  /** The original writes beside its source, so it gets a copy. @param {string} source */
  const others = (source) =>
    original ? [{ name: "hcl", command: [...original, "-n", bench.write(basename(source), readFileSync(source, "utf8"))] }] : [];
  return [...bench.workloads("hcl", others), ...bench.compiling("hcl", piece), ...bench.startUp("hcl", '(console.log "Hello")')];
}

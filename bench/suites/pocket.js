import { join } from "node:path";

const ORIGINAL = join(import.meta.dirname, "../peers/pocket-lisp.js");

/** @param {number} serial */
export const piece = (serial) => `; Scores a Vector of orders.
(defn price-${serial} [order]
  (* (get order :count) (get order :unit-price)))

(defn score-${serial} [orders limit]
  (do
    (def prices (map price-${serial} orders))
    (def capped (map #(if (> %1 limit) (/ %1 2) (+ %1 ${serial})) prices))
    {:name "score ${serial}" :total (sum capped)}))

`;

/**
 * The original overflows the stack on a loop, so these recurse as trees. Each level of depth
 * doubles the work, and the original does fewer levels.
 */
const AGAINST_ORIGINAL = {
  "whole numbers": { leaf: "(modulo (* n 7) 5)", depths: [26, 16] },
  decimals: { leaf: "(round (/ (* (+ n 0.25) 19.99) 3))", depths: [21, 15] },
  collections: { leaf: "(reduce 0 + (map (* 2) (filter (< 1) [1 2 3 (get {:n n} :n)])))", depths: [22, 14] },
};

/** @param {string} leaf @param {number} depth */
const tree = (leaf, depth) => `(defn walk [depth n]
  (if (== depth 0) ${leaf} (max (walk (- depth 1) n) (walk (- depth 1) (modulo (+ n 1) 10)))))
(print (walk ${depth} 0))
`;

/** @param {import("../bench.js").Bench} bench */
export default function (bench) {
  const againstOriginal = Object.entries(AGAINST_ORIGINAL).map(([name, { leaf, depths: [ours, theirs] }]) => ({
    name: `original: ${name}`,
    contestants: () => [
      { name: "ours", command: [process.execPath, bench.build(bench.write("ours.pocket", tree(leaf, ours)))] },
      {
        name: "pocket-lisp",
        command: [process.execPath, ORIGINAL, bench.write("theirs.pocket", tree(leaf, theirs))],
        share: 2 ** (theirs - ours),
      },
    ],
  }));
  return [
    ...bench.workloads("pocket"),
    ...againstOriginal,
    ...bench.compiling("pocket", piece),
    ...bench.startUp("pocket", '(print "Hello")'),
  ];
}

/** @param {number} serial */
export const piece = (serial) => `;; Scores a list of orders.
(define score-${serial} (orders limit)
  (let total 0
    (step order orders
      (let price (* (get order 'count) (get order "unit-price"))
        (if (> price limit)
            (inc total (/ price 2))
          (inc total (+ price ${serial})))))
    (obj name: "score ${serial}" total: total)))

`;

const EVALUATING = `(print (with total 0
  (for i 5000 (inc total (eval \`(let (a ,i b 2) (if (> a b) (* a b) a)))))))`;

const EXPANDING = `(define-macro swap! (a b)
  (let-unique (held) \`(let ,held ,a (set ,a ,b ,b ,held))))
(define a 1)
(define b 2)
${"(swap! a b)\n".repeat(3001)}(print a)`;

/** @param {import("../bench.js").Bench} bench */
export default function (bench) {
  const original = bench.peers.get("lumen");
  /** @param {string} source */
  const others = (source) => (original ? [{ name: "Lumen", command: [...original, source] }] : []);

  /** A program that needs the compiler. @param {string} name @param {string} program */
  const running = (name, program) => ({
    name,
    contestants() {
      const source = bench.write(`${name}.dax`, program);
      return [{ name: "ours", command: [bench.binary, "run", "--engine", "node", source] }, ...others(source)];
    },
  });

  return [
    ...bench.workloads("dax", others),
    // These time the library itself, which does more than its twins: any list may have keys.
    ...bench.workloads("dax-library", others).map((it) => ({ ...it, isWorkload: false })),
    running("eval", EVALUATING),
    running("macros", EXPANDING),
    ...bench.compiling("dax", piece),
    ...bench.startUp("dax", '(print "Hello")'),
  ];
}

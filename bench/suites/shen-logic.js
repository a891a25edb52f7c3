const RULES = `(datatype term
  N : number;
  ___________
  N : term;

  Name : symbol;
  ==================
  [var Name] : term;

  if (element? Op [plus times])
  L : term; R : term;
  ===================
  [Op L R] : term;

  Name : symbol; Value : term; Body : term;
  =========================================
  [with Name Value Body] : term;)
`;

/** @param {number} serial */
const piece = (serial) => `(define simplify-${serial}
  {(list (symbol * term)) --> term --> term}
  [(@p Name Value) | _] [var Name] -> Value
  [_ | Known] [var Name] -> (simplify-${serial} Known [var Name])
  Known [plus 0 X] -> (simplify-${serial} Known X)
  Known [times L R] -> [times (simplify-${serial} Known L) (simplify-${serial} Known R)]
  Known [with Name Value Body] -> (let Simple (simplify-${serial} Known Value)
                                    (simplify-${serial} [(@p Name Simple) | Known] [plus ${serial} Body]))
  _ X -> X)
`;

/** @param {import("../bench.js").Bench} bench */
export default function (bench) {
  const checking = () => {
    const typed = bench.write("typed.shen", RULES + Array.from({ length: 200 }, (_, serial) => piece(serial)).join(""));
    const script = bench.write("check.shen", `(maxinferences 1e9) (tc +) (load "${typed}") (output "all accepted~%")`);
    const ours = { name: "ours", command: [bench.binary, "run", "--engine", "node", script] };
    return [ours, ...bench.otherShens(script)].map((contestant) => ({ ...contestant, expects: /all accepted/ }));
  };
  return [...bench.workloads("shen-logic", bench.otherShens), { name: "check 200 typed functions", contestants: checking }];
}

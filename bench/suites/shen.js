/** @param {number} serial */
export const piece = (serial) => `\\\\ Scores a list of orders.
(define score-${serial}
  {(list (number * number)) --> number --> number --> (string * number)}
  [] _ Total -> (@p "score ${serial}" Total)
  [(@p 0 _) | Orders] Limit Total -> (score-${serial} Orders Limit Total)
  [(@p Count Unit) | Orders] Limit Total
    -> (let Price (* Count Unit)
            Share (if (> Price Limit) (/ Price 2) (+ Price ${serial}))
         (score-${serial} Orders Limit (+ Total Share))))

`;

/** @param {import("../bench.js").Bench} bench */
export default function (bench) {
  /** @param {string} source */
  const everyone = (source) => [{ name: "ours", command: [bench.binary, "shen", "script", source] }, ...bench.otherShens(source)];

  const loading = () => {
    const definitions = bench.write("definitions.shen", Array.from({ length: 200 }, (_, serial) => piece(serial)).join(""));
    const script = bench.write("loading.shen", `(load "${definitions}")\n(print (score-199 [(@p 2 3)] 10 0))\n`);
    return everyone(script).map((it) => ({ ...it, expects: /\(@p "score 199" 205\)/ }));
  };

  const cwd = bench.peers.get("tests")?.join(" ");
  const official = () => everyone("runme.shen").map((it) => ({ ...it, cwd, expects: /passed \.\.\. 134\nfailed \.\.\. 0/ }));

  return [
    ...bench.workloads("shen", bench.otherShens),
    { name: "load 2,000 lines", contestants: loading },
    ...(cwd ? [{ name: "official suite", contestants: official }] : []),
    ...bench.compiling("shen", piece),
    ...bench.startUp("shen", '(output "Hello~%")'),
  ];
}

/** @param {import("../bench.js").Bench} bench */
export default function (bench) {
  const [kernel, cwd] = ["kernel", "tests"].map((name) => bench.peers.get(name)?.join(" "));
  const official = () =>
    [
      { name: "ours", command: [bench.binary, "run", "--engine", "node", "--kernel", `${kernel}`, "runme.shen"] },
      ...bench.otherShens("runme.shen"),
    ].map((it) => ({ ...it, cwd, expects: /passed \.\.\. 134\nfailed \.\.\. 0/ }));
  return [...bench.workloads("klambda"), ...(kernel && cwd ? [{ name: "official suite", contestants: official }] : [])];
}

// `--peer kernel=FOLDER` names an official kernel's `.kl` files and `--peer tests=FOLDER` the `tests`
// folder of Shen's sources, for the official suite on that kernel. `--peer shen=COMMAND` adds another Shen.

/** @param {import("../bench.js").Bench} bench */
export default function (bench) {
  const [kernel, cwd] = ["kernel", "tests"].map((name) => bench.peers.get(name)?.join(" "));
  const peers = [...bench.peers].filter(([name]) => name.startsWith("shen"));
  const official = () =>
    [
      { name: "ours", command: [bench.binary, "run", "--engine", "node", "--kernel", `${kernel}`, "runme.shen"] },
      ...peers.map(([name, command]) => ({ name, command: [...command, "script", "runme.shen"] })),
    ].map((it) => ({ ...it, cwd, expects: /passed \.\.\. 134\nfailed \.\.\. 0/ }));
  return [...bench.workloads("klambda"), ...(kernel && cwd ? [{ name: "official suite", contestants: official }] : [])];
}

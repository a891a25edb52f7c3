// Checks each benchmark's output, then prints medians and ratios from interleaved runs.

import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { Bench } from "./bench.js";
import { measure } from "./measure.js";
import { printHeading, printMeans, printRow } from "./report.js";

const USAGE = `usage: cargo xtask bench [FILTER...] [OPTION...]
  FILTER               only benchmarks whose SUITE/NAME contains this
  --runs N             timed runs of each command (default 5; start-ups take five times as many)
  --peer NAME=COMMAND  another implementation to compare with; docs/performance.md has the names
  --binary PATH        the polylisp to measure (default target/release/polylisp)
  --cpu                compare processor time rather than elapsed time (needs GNU time)`;

const { values, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "5" },
    peer: { type: "string", multiple: true, default: [] },
    binary: { type: "string", default: join(import.meta.dirname, "../target/release/polylisp") },
    cpu: { type: "boolean", default: false },
    help: { type: "boolean", short: "h", default: false },
  },
});
const runs = Number(values.runs);
if (values.help || !(runs >= 1)) {
  console.log(USAGE);
  process.exit(values.help ? 0 : 2);
}

const peers = new Map(values.peer.map((peer) => [peer.split("=")[0], peer.slice(peer.indexOf("=") + 1).split(" ")]));
const scratch = mkdtempSync(join(tmpdir(), "polylisp-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));
const bench = new Bench(resolve(values.binary), scratch, peers);
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}; medians of ${runs} runs`);

for (const file of readdirSync(join(import.meta.dirname, "suites")).sort()) {
  const suite = file.replace(/\.js$/, "");
  /** @type {import("./bench.js").Benchmark[]} */
  const all = (await import(`./suites/${file}`)).default(bench);
  const chosen = all.filter(({ name }) => filters.length === 0 || filters.some((it) => `${suite}/${name}`.includes(it)));
  if (chosen.length > 0) printHeading(suite);
  const workloads = [];
  for (const benchmark of chosen) {
    const results = measure(benchmark, runs, values.cpu);
    printRow(benchmark, results);
    if (benchmark.isWorkload) workloads.push(results);
  }
  printMeans(workloads);
}

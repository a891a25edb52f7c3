// Prints results. Every ratio is our time over the other's, so below 1 we are faster.

/** @typedef {import("./measure.js").Result} Result */

const NAME_WIDTH = 30;

/** @param {string} suite */
export function printHeading(suite) {
  console.log(`\n${suite}`);
}

/** @param {number} ratio */
const times = (ratio) => `${ratio < 0.1 ? ratio.toPrecision(2) : ratio.toFixed(2)}x`;

/** @param {Result} result */
function describe({ name, seconds, isCutOff, megabytes }) {
  const memory = megabytes === undefined ? "" : `, ${megabytes.toFixed(0)} MB`;
  return `${name} ${isCutOff ? "stopped after " : ""}${(seconds * 1000).toFixed(seconds < 0.1 ? 1 : 0)} ms${memory}`;
}

/**
 * @param {import("./bench.js").Benchmark} benchmark
 * @param {Result[]} results
 */
export function printRow(benchmark, [ours, ...others]) {
  const ratios = others.map((other) => `${times(ours.seconds / other.seconds)} of ${describe(other)}`);
  console.log(`  ${benchmark.name.padEnd(NAME_WIDTH)}${[describe(ours).padEnd(18), ...ratios].join(" | ")}`);
}

/** @param {Result[][]} rows */
export function printMeans(rows) {
  /** @type {Map<string, number[]>} */
  const logarithms = new Map();
  for (const [ours, ...others] of rows) {
    for (const { name, seconds } of others) {
      logarithms.set(name, [...(logarithms.get(name) ?? []), Math.log(ours.seconds / seconds)]);
    }
  }
  const means = [...logarithms].map(([name, all]) => `${times(Math.exp(all.reduce((a, b) => a + b) / all.length))} of ${name}`);
  if (rows.length > 1) console.log(`  ${"geometric mean".padEnd(NAME_WIDTH + 18)} | ${means.join(" | ")}`);
}

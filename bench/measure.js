// Runs the commands of one benchmark in turn, so that a busy machine slows them all alike.

import { spawnSync } from "node:child_process";

/**
 * @typedef {object} Result
 * @property {string} name
 * @property {number} seconds The median, for the same amount of work.
 * @property {number} [megabytes] The peak, where GNU time is there to measure it.
 */

const TIME = "/usr/bin/time";
const HAS_TIME = spawnSync(TIME, ["-f", "%M", "true"]).status === 0;

/**
 * @param {import("./bench.js").Contestant} contestant
 * @param {boolean} underTime
 */
function runOnce({ command, cwd, input, timesItself }, underTime) {
  const [program, ...words] = underTime ? [TIME, "-f", "\n%U %S %M", ...command] : command;
  const start = performance.now();
  const done = spawnSync(program, words, { cwd, input, encoding: "utf8", maxBuffer: 1 << 28 });
  const elapsed = (timesItself ? Number(done.stdout) : performance.now() - start) / 1000;
  if (done.status !== 0) throw new Error(`\`${command.join(" ")}\` failed: ${done.error ?? done.stderr}`);
  const [user, system, kilobytes] = underTime ? (done.stderr.trim().split("\n").at(-1) ?? "").split(" ").map(Number) : [];
  return { output: done.stdout.trim(), elapsed, processor: user + system, megabytes: kilobytes / 1024 };
}

/** @param {number[]} numbers */
function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * @param {import("./bench.js").Benchmark} benchmark
 * @param {number} runs
 * @param {boolean} usesProcessorTime
 * @returns {Result[]}
 */
export function measure(benchmark, runs, usesProcessorTime) {
  const contestants = benchmark.contestants();
  const trials = contestants.map((contestant) => runOnce(contestant, HAS_TIME));
  contestants.forEach(({ name, expects = trials[0].output }, index) => {
    const { output } = trials[index];
    if (typeof expects === "string" ? output !== expects : !expects.test(output)) {
      throw new Error(`${benchmark.name}: ${name} printed\n${output.slice(-2000)}\ninstead of\n${expects}`);
    }
  });

  const byProcessor = usesProcessorTime && HAS_TIME && !benchmark.isBrief;
  /** @type {number[][]} */
  const times = contestants.map(() => []);
  for (let round = 0; round < (benchmark.isBrief ? 5 * runs : runs); round++) {
    contestants.forEach((contestant, index) => {
      const { elapsed, processor } = runOnce(contestant, byProcessor);
      times[index].push(byProcessor && !contestant.timesItself ? processor : elapsed);
    });
  }
  return contestants.map(({ name, share = 1 }, index) => ({
    name,
    seconds: median(times[index]) / share,
    megabytes: benchmark.showsMemory && HAS_TIME ? trials[index].megabytes : undefined,
  }));
}

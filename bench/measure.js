// Runs the commands of one benchmark in turn, so that a busy machine slows them all alike.

import { spawnSync } from "node:child_process";

/**
 * @typedef {object} Result
 * @property {string} name
 * @property {number} seconds The median, for the same amount of work.
 * @property {boolean} isCutOff It was stopped after that time, so it needs more.
 * @property {number} [megabytes] The peak, where GNU time is there to measure it.
 */

/** How long a peer may take for one run. */
const PATIENCE_SECONDS = 45;
const TIME = "/usr/bin/time";
const HAS_TIME = spawnSync(TIME, ["-f", "%M", "true"]).status === 0;

/**
 * @param {import("./bench.js").Contestant} contestant
 * @param {boolean} underTime
 * @param {number} [timeout] In milliseconds.
 */
function runOnce({ command, cwd, input, timesItself }, underTime, timeout) {
  const [program, ...words] = underTime ? [TIME, "-f", "\n%U %S %M", ...command] : command;
  const start = performance.now();
  const done = spawnSync(program, words, { cwd, input, encoding: "utf8", maxBuffer: 1 << 28, timeout, killSignal: "SIGKILL" });
  const elapsed = (timesItself ? Number(done.stdout) : performance.now() - start) / 1000;
  const isCutOff = Object(done.error).code === "ETIMEDOUT";
  if (done.status !== 0 && !isCutOff) throw new Error(`\`${command.join(" ")}\` failed: ${done.error ?? done.stderr}`);
  const [user, system, kilobytes] = underTime ? (done.stderr.trim().split("\n").at(-1) ?? "").split(" ").map(Number) : [];
  return { output: done.stdout.trim(), elapsed, isCutOff, processor: user + system, megabytes: kilobytes / 1024 };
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
  const hasMemory = HAS_TIME && Boolean(benchmark.showsMemory);
  const patience = (/** @type {number} */ index) => (index > 0 && !hasMemory ? PATIENCE_SECONDS * 1000 : undefined);
  const trials = contestants.map((contestant, index) => runOnce(contestant, hasMemory, patience(index)));
  contestants.forEach(({ name, expects = trials[0].output }, index) => {
    const { output, isCutOff } = trials[index];
    if (isCutOff) return;
    if (typeof expects === "string" ? output !== expects : !expects.test(output)) {
      throw new Error(`${benchmark.name}: ${name} printed\n${output.slice(-2000)}\ninstead of\n${expects}`);
    }
  });

  const byProcessor = usesProcessorTime && HAS_TIME && !benchmark.isBrief;
  /** @type {number[][]} */
  const times = contestants.map(() => []);
  for (let round = 0; round < (benchmark.isBrief ? 5 * runs : runs); round++) {
    contestants.forEach((contestant, index) => {
      if (trials[index].isCutOff) return;
      const { elapsed, processor } = runOnce(contestant, byProcessor);
      times[index].push(byProcessor && !contestant.timesItself ? processor : elapsed);
    });
  }
  return contestants.map(({ name, share = 1 }, index) => ({
    name,
    seconds: (trials[index].isCutOff ? PATIENCE_SECONDS : median(times[index])) / share,
    isCutOff: trials[index].isCutOff,
    megabytes: hasMemory ? trials[index].megabytes : undefined,
  }));
}

// What a suite is given to describe its benchmarks with.

import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { basename, extname, join } from "node:path";

/**
 * @typedef {object} Contestant
 * @property {string} name
 * @property {string[]} command
 * @property {string} [cwd]
 * @property {string} [input]
 * @property {string | RegExp} [expects] Its output; by default that of the first contestant.
 * @property {boolean} [timesItself] All that it prints is the milliseconds that count.
 * @property {number} [share] The part of the work that it does, if it is too slow for all of it.
 *
 * @typedef {object} Benchmark
 * @property {string} name
 * @property {() => Contestant[]} contestants Ours first. It is called only if the benchmark is chosen.
 * @property {boolean} [isWorkload] It counts in the suite's geometric mean.
 * @property {boolean} [isBrief] It takes milliseconds, and so needs more runs.
 * @property {boolean} [showsMemory]
 */

const PROGRAMS = join(import.meta.dirname, "programs");
// The program itself: the `esbuild` command may be a script that starts Node first.
const ESBUILD = join(import.meta.dirname, `../node_modules/@esbuild/${process.platform}-${process.arch}/bin/esbuild`);

export class Bench {
  /**
   * @param {string} binary
   * @param {string} scratch A folder that is removed afterwards.
   * @param {Map<string, string[]>} peers The commands given with `--peer`.
   */
  constructor(binary, scratch, peers) {
    this.binary = binary;
    this.scratch = scratch;
    this.peers = peers;
  }

  /** Writes a scratch file, and gives its path. @param {string} name @param {string} text */
  write(name, text) {
    writeFileSync(join(this.scratch, name), text);
    return join(this.scratch, name);
  }

  /** Builds a program, and gives the path of its JavaScript. @param {string} source */
  build(source) {
    const output = join(this.scratch, `${basename(source)}.mjs`);
    execFileSync(this.binary, ["build", source, "-o", output]);
    return output;
  }

  /**
   * The peers whose names start with `shen`, each running a script through the standard launcher.
   * @param {string} source
   * @returns {Contestant[]}
   */
  otherShens = (source) =>
    [...this.peers]
      .filter(([name]) => name.startsWith("shen"))
      .map(([name, command]) => ({ name, command: [...command, "script", source] }));

  /**
   * Each program in `programs/FOLDER`, built and run on Node, against its twin in plain JavaScript:
   * the `.js` file of the same name beside it, or else in `programs/js`.
   * @param {string} folder
   * @param {(source: string) => Contestant[]} [others]
   * @returns {Benchmark[]}
   */
  workloads(folder, others = () => []) {
    const sources = readdirSync(join(PROGRAMS, folder)).filter((file) => extname(file) !== ".js");
    return sources.sort().map((file) => {
      const [source, name] = [join(PROGRAMS, folder, file), basename(file, extname(file))];
      const twin = [folder, "js"].map((it) => join(PROGRAMS, it, `${name}.js`)).find((it) => existsSync(it));
      if (!twin) throw new Error(`${source} has no twin`);
      const contestants = () => [
        { name: "ours", command: [process.execPath, this.build(source)] },
        { name: "JavaScript", command: [process.execPath, twin] },
        ...others(source),
      ];
      return { name, contestants, isWorkload: true };
    });
  }

  /**
   * Builds 100,000 lines with a source map, against esbuild reprinting the result with one; then
   * ten times as many against those.
   * @param {string} extension
   * @param {(serial: number) => string} piece Some lines whose names are unique to `serial`.
   * @returns {Benchmark[]}
   */
  compiling(extension, piece) {
    /** @param {string} name @param {number} lines */
    const building = (name, lines) => {
      const count = Math.ceil(lines / (piece(0).split("\n").length - 1));
      const source = this.write(`${lines}.${extension}`, Array.from({ length: count }, (_, serial) => piece(serial)).join(""));
      return { name, source, command: [this.binary, "build", source, "-o", `${source}.out.mjs`] };
    };
    const againstEsbuild = () => {
      const ours = building("ours", 100_000);
      const output = this.build(ours.source);
      // With a map to start from, esbuild would do more than reprint.
      execFileSync(this.binary, ["build", ours.source, "-o", output, "--no-source-map"]);
      return [ours, { name: "esbuild", command: [ESBUILD, output, "--sourcemap", "--log-level=error", `--outfile=${output}.js`] }];
    };
    const scaling = () => [building("ours", 1_000_000), building("a tenth as many", 100_000)];
    return [
      { name: "compile 100,000 lines", contestants: againstEsbuild, showsMemory: true },
      { name: "compile 1,000,000 lines", contestants: scaling, showsMemory: true },
    ];
  }

  /**
   * A program that prints `Hello`, on each engine, against `node` printing the same.
   * @param {string} extension
   * @param {string} program
   * @returns {Benchmark[]}
   */
  startUp(extension, program) {
    return ["embedded", "node"].map((engine) => ({
      name: `hello on ${engine}`,
      isBrief: true,
      contestants: () => [
        { name: "ours", command: [this.binary, "run", "--engine", engine, this.write(`hello.${extension}`, program)] },
        { name: "node", command: [process.execPath, this.write("hello.cjs", 'console.log("Hello");')] },
      ],
    }));
  }
}

// `polylisp run`.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { REPORT } from "../compiler/errors.js";
import { readFromDisk } from "../compiler/platform.js";
import { Session } from "../compiler/whole.js";
import { connected } from "../connection.js";
import { languageOf, portable } from "../languages.js";
import { hookImport, hookRequire } from "../loaders/node.js";
import { Program } from "../program.js";
import { Refusal } from "./refusal.js";

const STANDARD_INPUT = "<stdin>";

/** Frames in Node or in this package say nothing to the program's author. */
const OWN_FRAME = new RegExp(`node:|${new URL("../..", import.meta.url).href.replace(/\W/g, "\\$&")}`);

/**
 * @param {string} file @param {string[]} rest The program's own arguments.
 * @param {string | undefined} named @param {import("../index.js").Settings} settings
 */
export async function run(file, rest, named, settings) {
  const path = file === "-" ? STANDARD_INPUT : portable(file);
  const lang = named ?? languageOf(path)?.name;
  if (!lang && !/\.[cm]?js$/.test(path)) {
    throw new Refusal(`the name of ${path} gives no language: give one with --lang`, 2);
  }
  const readFile = (/** @type {string} */ path) => (path === STANDARD_INPUT ? readFileSync(0) : readFromDisk(path));
  const session = new Session({ ...settings, filename: path, readFile });
  connected(() => session);
  process.argv = [process.execPath, resolve(path), ...rest];
  hookRequire(settings);

  const program = new Program(session, {
    importsLisp: true,
    onCompiled({ imports }, code) {
      const importsFiles = imports.some(({ specifier }) => !specifier.startsWith("node:"));
      if (importsFiles || /\bimport\b/.test(code)) hookImport(settings);
    },
  });
  process.on("uncaughtException", (thrown) => {
    if (process.listenerCount("uncaughtException") > 1) return;
    process.stderr.write(describe(program, thrown));
    process.exit(1);
  });
  process.stdout.on("error", (error) => {
    if (error.code !== "EPIPE") throw error;
    process.exit();
  });
  if (lang) return void (await program.run(lang, path));
  hookImport(settings);
  await import(pathToFileURL(path).href);
}

/** @param {Program} program @param {any} thrown */
function describe(program, thrown) {
  // One that has come from the thread of the hooks has its report only in its stack.
  if (thrown?.name === "CompileError") return thrown[REPORT] ?? thrown.stack.replace(/^[^]*?\n\n/, "");
  const { report } = program.diagnose(thrown);
  if (!(thrown instanceof Error) || Reflect.get(thrown, REPORT)) return report;
  const lines = String(program.retrace(thrown).stack).split("\n");
  const frames = lines.filter((line) => /^\s+at .*:\d+:\d+/.test(line) && !OWN_FRAME.test(line));
  return report + frames.map((frame) => `${frame}\n`).join("");
}

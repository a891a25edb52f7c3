// The `polylisp` command of the package: a part of the native one, with the same options.

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { languages } from "../languages.js";
import { Refusal } from "./refusal.js";

const USAGE = `usage: polylisp run [OPTION...] FILE|- [ARG...]
       polylisp build PATH... [-o OUT] [--format esm|cjs|iife] [--no-source-map] [OPTION...]
       polylisp check PATH... [OPTION...]

options:
  --lang LANG          the language of the named files [default: by extension]
  --tc                 Shen: check types
  --step-budget STEPS  Pocket and JSON Lisp: stop the program after this many steps

The native polylisp also has a REPL, a sandbox, a formatter, --minify and --watch.`;

const COMMON = /** @type {const} */ ({
  lang: { type: "string" },
  engine: { type: "string" },
  tc: { type: "boolean" },
  "step-budget": { type: "string" },
  help: { type: "boolean", short: "h" },
});

const BUILD = /** @type {const} */ ({
  out: { type: "string", short: "o" },
  format: { type: "string" },
  "no-source-map": { type: "boolean" },
});

/** @param {string[]} words */
export async function main(words) {
  try {
    await execute(words);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    console.error(`error: ${error.message}${error.status === 2 ? `\n\n${USAGE}` : ""}`);
    process.exitCode = error.status;
  }
}

/** @param {string[]} words */
async function execute([command = "", ...words]) {
  if (["--help", "-h", "help"].includes(command)) return console.log(USAGE);
  if (["--version", "-V"].includes(command)) {
    const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
    return console.log(`polylisp ${version}`);
  }
  if (!["run", "build", "check"].includes(command)) {
    throw new Refusal(command ? `there is no command \`${command}\`` : "name a command", 2);
  }
  const rest = command === "run" ? words.splice(afterFirstOperand(words)) : [];
  const { values, positionals } = parse(words, command === "build" ? { ...COMMON, ...BUILD } : COMMON);
  if (values.help) return console.log(USAGE);
  if (positionals.length === 0) throw new Refusal("name a file", 2);

  const { lang, format, out, tc: typeCheck, "step-budget": steps } = values;
  choose("--lang", lang, languages().map(({ name }) => name));
  choose("--engine", values.engine, ["node"]);
  choose("--format", format, ["esm", "cjs", "iife"]);
  if (steps !== undefined && !/^\d{1,15}$/.test(steps)) throw new Refusal("--step-budget takes a whole number", 2);
  const settings = { typeCheck, stepBudget: steps === undefined ? undefined : Number(steps) };

  if (command === "run") return (await import("./run.js")).run(positionals[0], rest, lang, settings);
  const { build } = await import("./build.js");
  build(positionals, { lang, settings, format, out, hasMaps: !values["no-source-map"], writes: command === "build" });
}

/** What follows the file belongs to the program. @param {string[]} args */
function afterFirstOperand(args) {
  const { tokens } = parseArgs({ args, options: COMMON, strict: false, tokens: true });
  return (tokens.find(({ kind }) => kind === "positional")?.index ?? args.length) + 1;
}

/**
 * @param {string[]} args @param {import("node:util").ParseArgsConfig["options"]} options
 * @returns {{ values: Record<string, any>, positionals: string[] }}
 */
function parse(args, options) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new Refusal(/** @type {Error} */ (error).message.split(". ")[0], 2);
  }
}

/** @param {string} option @param {string | undefined} value @param {string[]} allowed */
function choose(option, value, allowed) {
  if (value === undefined || allowed.includes(value)) return;
  throw new Refusal(`${option} takes one of ${allowed.join(", ")}`, 2);
}

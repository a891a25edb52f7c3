// A scratch project, outside the repository, and the commands that tests run in it.

import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const PACKAGE = join(import.meta.dirname, "../..");

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "polylisp-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/**
 * A new folder with these files.
 * @param {Record<string, string>} files
 * @param {string | null} [installed] The folder that `node_modules/polylisp` leads to.
 */
export function project(files, installed = PACKAGE) {
  const folder = mkdtempSync(join(scratch, "project-"));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  if (installed) {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(installed, join(folder, "node_modules/polylisp"), "junction");
  }
  return folder;
}

/** @returns {Promise<{ status: number | string, stdout: string, stderr: string }>} */
export function execute(cwd, program, words, input = "") {
  // Under node:test, a child would take itself for a test file.
  const env = { ...process.env, NO_COLOR: "1", NODE_TEST_CONTEXT: undefined };
  return new Promise((resolve) => {
    const child = execFile(program, words, { cwd, env, timeout: 120_000 }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin.on("error", () => {}).end(input);
  });
}

export const node = (cwd, ...words) => execute(cwd, process.execPath, words);

export const polylisp = (cwd, ...words) => node(cwd, join(PACKAGE, "bin/polylisp.js"), ...words);

/** What a command that goes well gives. @param {string} stdout */
export const printed = (stdout) => ({ status: 0, stdout, stderr: "" });

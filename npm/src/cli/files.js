// Finds the sources of a build, and writes its outputs.

import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { reason } from "../compiler/platform.js";
import { loadable } from "../loaders/module.js";
import { Refusal } from "./refusal.js";

/** @param {string} path */
export const isFolder = (path) => fs.existsSync(path) && fs.statSync(path).isDirectory();

/** Passes over hidden folders, `node_modules`, links to folders and `.json` files. @param {string} folder @returns {string[]} */
export function sourcesIn(folder) {
  const entries = attempt("read", folder, () => fs.readdirSync(folder, { withFileTypes: true }));
  return entries
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((left, right) => (left.name < right.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? sourcesIn(path) : loadable(path) ? [path] : [];
    });
}

/** @template T @param {string} verb @param {string} path @param {() => T} act */
function attempt(verb, path, act) {
  try {
    return act();
  } catch (error) {
    throw new Refusal(`cannot ${verb} ${path}: ${reason(error)}`);
  }
}

/** The file that a path leads to, through any links. @param {string} path */
const real = (path) => (fs.existsSync(path) ? fs.realpathSync(path) : resolve(path));

/** A device or a pipe, which cannot be replaced. @param {string} path */
export const isStream = (path) => fs.existsSync(path) && !fs.statSync(path).isFile();

/**
 * Replaces files only when all their successors are whole, and never replaces an input.
 * @param {[path: string, text: string][]} files @param {string[]} inputs
 */
export function writeAll(files, inputs) {
  const [kept, targets] = [new Set(inputs.map(real)), new Set()];
  for (const [path] of files.filter(([path]) => !isStream(path))) {
    if (kept.has(real(path))) throw new Refusal(`${path} is an input of this build: choose another output`);
    if (targets.has(real(path))) throw new Refusal(`two sources would both be written to ${path}: rename one`);
    targets.add(real(path));
  }
  /** @type {Map<string, string>} */
  const staged = new Map();
  try {
    for (const [path, text] of files) {
      attempt("write", path, () => {
        if (isStream(path)) return fs.writeFileSync(path, text);
        const folder = dirname(real(path));
        fs.mkdirSync(folder, { recursive: true });
        const temporary = join(folder, `.polylisp-${process.pid}-${staged.size}`);
        staged.set(path, temporary);
        fs.writeFileSync(temporary, text, { mode: fs.statSync(path, { throwIfNoEntry: false })?.mode });
      });
    }
    for (const [path, temporary] of staged) attempt("write", path, () => fs.renameSync(temporary, real(path)));
  } finally {
    for (const temporary of staged.values()) fs.rmSync(temporary, { force: true });
  }
}

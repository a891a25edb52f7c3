// What the page knows of each language: its examples, and enough syntax to colour it.

import life from "../../examples/hcl/life.hcl";
import rules from "../../examples/json/rules.ljsp";
import quiz from "../../examples/pocket/quiz.pocket";
import calculator from "../../examples/shen/calculator.shen";
import prolog from "../../examples/shen/prolog.shen";
import types from "../../examples/shen/types.shen";
import closures from "../examples/closures.hcl";
import evaluation from "../examples/eval.dax";
import fractions from "../examples/fractions.pocket";
import macros from "../examples/macros.dax";
import patterns from "../examples/patterns.shen";
import recursion from "../examples/recursion.ljsp";

/**
 * @typedef {object} Language
 * @property {string} name
 * @property {string} title
 * @property {string} extension
 * @property {Record<string, string>} examples
 * @property {string} keywords
 * @property {{ line?: string, block?: { open: string, close: string } }} comments
 * @property {boolean} [hasRawStrings] A backslash escapes nothing.
 */

/** @type {Language[]} */
export const LANGUAGES = [
  {
    name: "hcl",
    title: "Hot Cocoa Lisp",
    extension: "hcl",
    examples: { Closures: closures, "Game of life": life },
    keywords: "# and attempt begin catch cond def export for if import let or set times unless var when while",
    comments: { line: ";" },
  },
  {
    name: "dax",
    title: "Dax",
    extension: "dax",
    examples: { Macros: macros, "Code as data": evaluation },
    keywords: "and case define define-macro do each export fn for if import let or set step unless when while with",
    comments: { line: ";" },
  },
  {
    name: "shen",
    title: "Shen",
    extension: "shen",
    examples: { "Pattern matching": patterns, Types: types, Prolog: prolog, "A parser": calculator },
    keywords: "-> --> <- <-- := /. and cases datatype defcc define defmacro defprolog do if let or package prolog? where",
    comments: { line: "\\\\", block: { open: "\\*", close: "*\\" } },
    hasRawStrings: true,
  },
  {
    name: "pocket",
    title: "Pocket Lisp",
    extension: "pocket",
    examples: { "Exact numbers": fractions, "A maths quiz": quiz },
    keywords: "case def defn do fn if",
    comments: { line: ";", block: { open: ";#", close: "#;" } },
  },
  {
    name: "json",
    title: "JSON Lisp",
    extension: "ljsp",
    examples: { Recursion: recursion, "Business rules": rules },
    keywords: '"->" "->>" "def" "defmacro" "defn" "do" "fn" "if" "let" "quote"',
    comments: {},
  },
];

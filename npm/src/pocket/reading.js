// Tokens and syntax trees, from the compiler's reader. crates/dialects/pocket/src/syntax_tree.rs is
// the other end.

import { request } from "../embedded/compiler.js";
import { PLAIN_LITERALS } from "./literals.js";
import { SnippetPosition, locator } from "./positions.js";

/**
 * @typedef {[kind: string, start: number, end: number, content: any]} Node
 * @typedef {import("./index.js").PLLiterals} PLLiterals
 * @typedef {import("./index.js").ParseError} ParseError
 */

/** A token's `type` is its index here. */
const TOKEN_TYPES = "start ( ) { } [ ] # true false identifier keyword string int float fractionNumber error end".split(" ");

/** Whose parser makes the value of each kind of literal. @type {Record<string, keyof PLLiterals>} */
const PARSERS = { bool: "Bool", int: "Int", float: "Float", fractionNumber: "FractionNumber", string: "String", keyword: "String" };

/** @type {Record<string, string>} */
const CONSTRUCTORS = { "[": "Vector", "{": "HashMap" };

class Token {
  /** @param {string} kind @param {string} value @param {SnippetPosition} position */
  constructor(kind, value, position) {
    this.type = TOKEN_TYPES.indexOf(kind === "bool" ? value : kind);
    this.value = value;
    this.position = position;
  }
}

export class Literal {
  /** @param {string} kind @param {any} value @param {SnippetPosition} position */
  constructor(kind, value, position) {
    this.kind = kind;
    this.value = value;
    this.position = position;
  }
}

export class Scanner {
  /** @type {Token[] | undefined} */
  #tokens;
  #next = 0;
  /** How much of the source has been given as tokens. */
  #passed = 0;

  /** @param {string} source */
  constructor(source) {
    if (typeof source !== "string") throw new TypeError(`the source must be a string, not ${typeof source}`);
    this.source = source;
  }

  scanToken() {
    this.#tokens ??= scan(this.source);
    const token = this.#tokens[Math.min(this.#next++, this.#tokens.length - 1)];
    this.#passed = token.position.endIndex;
    return token;
  }

  scanAllToken() {
    const tokens = [];
    while (this.#passed < this.source.length) tokens.push(this.scanToken());
    return tokens;
  }
}

/** @param {string} source */
function scan(source) {
  const locate = locator(source);
  /** @type {Node[]} */
  const nodes = request("pocket", { scan: source.toWellFormed() });
  const last = new SnippetPosition(source, source.length, source.length, source.split("\n").length);
  return [...nodes.map(([kind, start, end, text]) => new Token(kind, text, locate(start, end))), new Token("end", "", last)];
}

export class Parser {
  #source;
  #literals;
  #locate;
  /** @type {Literal[]} */
  #program = [];
  /** @type {ParseError[]} */
  #errors = [];
  /** That of the latest node, to which an error belongs. @type {SnippetPosition} */
  #position;

  /** @param {Scanner} scanner @param {Partial<PLLiterals>} [literals] */
  constructor({ source }, literals) {
    this.#source = source;
    this.#literals = { ...PLAIN_LITERALS, ...literals };
    this.#locate = locator(source);
    this.#position = new SnippetPosition(source, 0, 0, 1);
  }

  get program() {
    return this.#program;
  }

  get errors() {
    return this.#errors;
  }

  parse() {
    [this.#program, this.#errors] = [[], []];
    try {
      const lacking = Object.values(PARSERS).find((name) => typeof this.#literals[name]?.parser !== "function");
      if (lacking) throw new Error(`\`literals\` has no parser for ${lacking}`);
      for (const node of request("pocket", { read: this.#source.toWellFormed() })) this.#program.push(this.#literal(node));
    } catch (error) {
      const position = this.#position;
      this.#errors.push({ position, message: Object(error).message ?? String(error), line: position.line });
    }
    return { hasError: this.#errors.length > 0, program: this.#program, errors: this.#errors };
  }

  /** @param {Node} node @returns {Literal} */
  #literal([kind, start, end, content]) {
    // A list stands where its opening bracket does.
    const position = (this.#position = this.#locate(start, Array.isArray(content) ? start + 1 : end));
    if (kind === "error") throw new Error(content);
    if (kind === "identifier") return new Literal(kind, content, position);
    if (kind === "#") return shortcut(content[0], this.#literal(content[1]));
    if (!Array.isArray(content)) {
      const { parser } = this.#literals[PARSERS[kind]];
      return new Literal(kind, parser(content), position);
    }
    const items = kind === "(" ? [] : [new Literal("identifier", CONSTRUCTORS[kind], position)];
    for (const item of content) items.push(this.#literal(item));
    return new Literal("list", items, position);
  }
}

/** `#(body)` as `(fn [%1 ...] (body))`. @param {number} count @param {Literal} body */
function shortcut(count, body) {
  const { position } = body;
  const name = (/** @type {string} */ text) => new Literal("identifier", text, position);
  const parameters = Array.from({ length: count }, (_, index) => name(`%${index + 1}`));
  return new Literal("list", [name("fn"), new Literal("list", [name("Vector"), ...parameters], position), body], position);
}

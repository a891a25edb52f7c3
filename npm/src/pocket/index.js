// The JavaScript API of the package `pocket-lisp`.

import { Interpreter } from "./interpreter.js";
import { Parser, Scanner } from "./reading.js";

export { RuntimeError, SnippetPosition } from "./positions.js";
export { Interpreter, Parser, Scanner };

export class PocketLisp {
  #literals;
  #interpreter;

  /** @param {Partial<import("./index.js").InterpreterOptions>} [options] @param {Partial<import("./index.js").PLLiterals>} [literals] */
  constructor(options, literals) {
    this.#literals = literals;
    this.#interpreter = new Interpreter(options, literals);
  }

  /** @param {string} source */
  async execute(source) {
    const { hasError, program, errors } = new Parser(new Scanner(source), this.#literals).parse();
    if (hasError) throw { type: "Parser", errors };
    try {
      this.#interpreter.interpret(program);
    } catch (/** @type {any} */ error) {
      throw { type: "Runtime", errors: [{ message: error.message, position: error.position }] };
    }
  }

  /** @param {unknown} f @param {unknown[]} values */
  evalFn(f, values) {
    return this.#interpreter.evalFn(f, values);
  }
}

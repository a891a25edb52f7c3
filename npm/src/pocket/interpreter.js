import { $spend } from "../../dist/crates/dialect/runtime/hosted.js";
import { budgetOf, metered, running } from "../embedded/running.js";
import { $callee, PLFunction, current, textOf } from "./functions.js";
import { Globals } from "./globals.js";
import { PLAIN_LITERALS } from "./literals.js";
import { RuntimeError } from "./positions.js";
import { CORE_FORMS, run } from "./programs.js";
import { Literal } from "./reading.js";

/** @typedef {import("./index.js").InterpreterOptions} InterpreterOptions */

const CONST = new PLFunction(1, (value) => new PLFunction(-1, () => value, "const"), "const");

/** @param {unknown} value */
const itself = (value) => value;

/** @param {any} value An object that has a text of its own is written as that. */
function writeToConsole(value) {
  const hasText = typeof value?.toString === "function" && ![Object, Array].some((type) => value.toString === type.prototype.toString);
  console.log(hasText && Object(value) === value ? textOf(value) : value);
}

/** @param {InterpreterOptions["stdout"]} stdout */
function printer(stdout = writeToConsole) {
  /** @param {unknown[]} values */
  function print(...values) {
    const head = running.node?.value?.[0];
    const { position } = (head?.value === "print" ? head : running.node) ?? {};
    if (values.length === 1) return stdout(values[0], position);
    const text = values.map(textOf).join(" ");
    $spend(text.length >> 6);
    return stdout(text, position);
  }
  return new PLFunction(-1, print, "print");
}

/** @param {unknown} f @param {unknown[]} values */
const apply = (f, values) => $callee(f, values.length, running.node)(...values);

export class Interpreter {
  #globals;
  #budget;

  /** @param {Partial<InterpreterOptions>} [options] @param {Partial<import("./index.js").PLLiterals>} [literals] */
  constructor(options, literals) {
    const { stdout, lockedGlobals = true, globals = {}, utils = { unboxing: itself } } = options ?? {};
    this.options = { ...options, stdout, lockedGlobals, globals, utils };
    this.#budget = budgetOf(options ?? {});
    this.#globals = new Globals((utils.unboxing ?? itself).bind(utils));

    /** @param {Function} f */
    const hosted = (f, arity = f.length) => new PLFunction(arity, f.bind(this), f.name || "native");
    for (const [name, { factory }] of Object.entries({ ...PLAIN_LITERALS, ...literals })) {
      if (typeof factory !== "function") throw new TypeError(`\`literals\` has no factory for ${name}`);
      this.#globals.define(name, hosted(factory, name === "Vector" || name === "HashMap" ? -1 : factory.length));
    }
    for (const f of [printer(stdout ?? undefined), CONST, ...CORE_FORMS]) this.#globals.define(f.name, f);
    for (const [name, value] of Object.entries(globals)) {
      this.#globals.define(name, typeof value === "function" ? hosted(value) : value, lockedGlobals);
    }
  }

  /** @param {readonly Literal[]} program */
  interpret(program) {
    if (!Array.isArray(program)) throw new TypeError("`interpret` takes the `program` that `parse` gives");
    return this.#enter(run, [program, this.#globals]);
  }

  /** @param {unknown} f @param {unknown[]} values */
  evalFn(f, values = []) {
    if (current.interpreter !== this) return this.#enter(apply, [f, values]);
    // A host function is calling back. If that one fails later, the place is its own.
    const { node } = running;
    const result = apply(f, values);
    running.node = node;
    return result;
  }

  /** @param {unknown} literal What is not a literal is a value already. */
  execLiteral(literal) {
    return literal instanceof Literal ? this.interpret([literal]) : literal;
  }

  getGlobalNames() {
    return this.#globals.getNames();
  }

  /** @param {Function} work @param {unknown[]} values */
  #enter(work, values) {
    const [{ interpreter, globals }, { node }] = [current, running];
    current.interpreter = this;
    current.globals = this.#globals;
    try {
      return metered(this.#budget, work, values);
    } catch (error) {
      throw new RuntimeError(error, running.node?.position);
    } finally {
      current.interpreter = interpreter;
      current.globals = globals;
      running.node = node;
    }
  }
}

// The part of an environment that needs no compiler: trampolines, currying, and tests of values.

/** A call that has not been made yet. */
export class Trampoline {
  /** @param {Function} f @param {unknown[]} args */
  constructor(f, args) {
    this.f = f;
    this.args = args;
  }
}

/** @param {Function} f @param {unknown[]} args */
export const bounce = (f, ...args) => new Trampoline(f, args);

/** @param {any} result @returns {any} */
export function settle(result) {
  while (result instanceof Trampoline) result = (0, result.f)(...result.args);
  return result instanceof Promise ? settleLater(result) : result;
}

/** @param {any} result */
async function settleLater(result) {
  while ((result = await result) instanceof Trampoline) result = (0, result.f)(...result.args);
  return result;
}

/**
 * Makes a function take too few arguments, or too many, as Shen's do.
 * @param {Function} f
 * @returns {(...values: any[]) => any}
 */
export function fun(f, arity = f.length) {
  /** @param {unknown[]} values */
  const curried = (...values) => {
    if (values.length === arity) return f(...values);
    if (values.length === 0) return curried;
    if (values.length < arity) return fun((/** @type {unknown[]} */ ...rest) => f(...values, ...rest), arity - values.length);
    /** @param {unknown} next */
    const applyRest = (next) => {
      if (typeof next !== "function") throw new Error(`a function of ${arity} arguments was given ${values.length}`);
      return next(...values.slice(arity));
    };
    const result = settle(f(...values.slice(0, arity)));
    return result instanceof Promise ? result.then(applyRest) : applyRest(result);
  };
  return Object.defineProperty(curried, "length", { value: arity });
}

/** Takes a name, or is a template's tag. @param {string | readonly string[]} name */
export const symbolOf = (name) => Symbol.for(typeof name === "string" ? name : name[0]);

/**
 * `isX` and `asX` for each kind of value.
 * @param {Record<string, any>} runtime
 * @param {Record<"isInStream" | "isOutStream", (value: unknown) => boolean>} streams
 */
export function recognisers({ $Cons, $mismatch, $boolean, $test }, { isInStream, isOutStream }) {
  /** @type {Record<string, [string, (value: any) => boolean]>} */
  const kinds = {
    Number: ["a number", Number.isFinite],
    NzNumber: ["a number other than zero", (value) => Number.isFinite(value) && value !== 0],
    String: ["a string", (value) => typeof value === "string"],
    NeString: ["a non-empty string", (value) => typeof value === "string" && value !== ""],
    Symbol: ["a symbol", (value) => typeof value === "symbol"],
    Cons: ["a non-empty list", (value) => value instanceof $Cons],
    List: ["a list", (value) => value === null || value instanceof $Cons],
    Array: ["an array", Array.isArray],
    EArray: ["an empty array", (value) => Array.isArray(value) && value.length === 0],
    NeArray: ["a non-empty array", (value) => Array.isArray(value) && value.length > 0],
    Error: ["an error", (value) => value instanceof Error],
    Function: ["a function", (value) => typeof value === "function"],
    InStream: ["an input stream", isInStream],
    OutStream: ["an output stream", isOutStream],
    Stream: ["a stream", (value) => isInStream(value) || isOutStream(value)],
  };
  /** @type {Record<string, (value: any) => any>} */
  const members = { asShenBool: $boolean, asJsBool: $test };
  for (const [kind, [description, test]] of Object.entries(kinds)) {
    members[`is${kind}`] = (value) => test(value);
    members[`as${kind}`] = (value) => {
      if (!test(value)) throw $mismatch(value, description);
      return value;
    };
  }
  return members;
}

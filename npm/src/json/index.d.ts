/** Variables by name. Its prototype is the scope around it. */
export type Scope = Record<string, any>;

export interface Options {
  /** Each evaluation, and each later call of a function that it made, fails after this many steps. */
  stepBudget?: number;
}

/** The 44 natives. A scope is usually `Object.create(native)`. */
export const native: Scope;

/** Runs JSON text in a fresh scope, which starts with the natives and a copy of `globals`. */
export function interpret(source: string, globals?: Scope | null, options?: Options): any;

/** Gives a function that runs JSON text in one scope that lasts. */
export function interactive(globals?: Scope | null, options?: Options): (source: string) => any;

/** Runs a form, whose arrays may hold any value. `def` writes to `scope`, which is empty by default. */
export function evaluate(expression: unknown, scope?: Scope | null, options?: Options): any;

/** Marks a function as one that gets its operands unevaluated, and gives it. */
export function SpecialForm<Result>(f: (this: Scope, ...forms: any[]) => Result): typeof f;

declare const all: {
  SpecialForm: typeof SpecialForm;
  evaluate: typeof evaluate;
  interactive: typeof interactive;
  interpret: typeof interpret;
  native: typeof native;
};
export default all;

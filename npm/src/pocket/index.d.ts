/** A stretch of a source. */
export class SnippetPosition {
  static unknown: SnippetPosition;
  constructor(source: string, startIndex: number, endIndex: number, line: number);
  readonly source: string;
  /** Indices of `source`. */
  readonly startIndex: number;
  readonly endIndex: number;
  /** From 1. */
  readonly line: number;
  /** Columns, from 0. */
  get start(): number;
  get end(): number;
  get length(): number;
}

/** How a program failed. What a function of the host threw is its `cause`. */
export class RuntimeError extends Error {
  static kind: string;
  constructor(error: Error | string, position?: SnippetPosition);
  readonly position: SnippetPosition | undefined;
}

export interface Token {
  /** 1 to 7 are `( ) { } [ ] #`; then true, false, name, keyword, string, integer, float, fraction, error and the end. */
  type: number;
  value: string;
  position: SnippetPosition;
}

/** A node of a syntax tree. */
export interface Literal {
  readonly kind: "bool" | "int" | "float" | "fractionNumber" | "string" | "keyword" | "identifier" | "list";
  /** A list's items, an identifier's name, or what the literal's parser gave. */
  readonly value: any;
  readonly position: SnippetPosition;
}

export type PrimitiveLiteralParseFn = (text: string) => any;

export interface LiteralFactoryFn<Operand, Result> {
  (a: Operand): Result;
  (a: Operand, b: Operand): Result;
}

export interface PLLiteral {
  /** Makes a value from a literal's text. */
  parser: PrimitiveLiteralParseFn;
  /** The global function of this name. */
  factory: any;
}

export interface PLLiterals {
  Bool: PLLiteral;
  Int: PLLiteral;
  Float: PLLiteral;
  FractionNumber: PLLiteral;
  String: PLLiteral;
  Vector: PLLiteral;
  HashMap: PLLiteral;
}

/** A function, as a program holds it. */
export interface PLCallable {
  /** -1 for any. */
  arity: number;
  call(interpreter: Interpreter, globals: any, values: any[]): unknown;
  toString(): string;
  toJS(): string;
  debugTypeOf(): string;
}

export interface InterpreterOptions {
  /** A function waits for `length` arguments, and gets the interpreter as `this`. */
  globals: Record<string, any>;
  /** Gets the one argument of `print`, or else the texts of all, joined. */
  stdout: ((value: any, position: SnippetPosition) => unknown) | undefined;
  /** Whether a top-level `def` of one of `globals` fails. By default it does. */
  lockedGlobals: boolean;
  /** `unboxing` turns a condition into a JavaScript boolean. */
  utils: { unboxing: (value: any) => any };
  /** Each call of `interpret` or `evalFn` fails after this many steps. */
  stepBudget?: number;
}

export interface ParseError {
  message: string;
  position: SnippetPosition;
  line: number;
}

export class Scanner {
  constructor(source: string);
  readonly source: string;
  scanToken(): Token;
  scanAllToken(): Token[];
}

export class Parser {
  constructor(scanner: Scanner, literals?: Partial<PLLiterals>);
  /** Never throws, and stops at the first error. */
  parse(): { program: Literal[]; errors: ParseError[]; hasError: boolean };
  get program(): Literal[];
  get errors(): ParseError[];
}

export class Interpreter {
  constructor(options?: Partial<InterpreterOptions>, literals?: Partial<PLLiterals>);
  readonly options: InterpreterOptions;
  /** Gives the last value, or throws a `RuntimeError`. Definitions last. */
  interpret(program: readonly Literal[]): any;
  evalFn(f: PLCallable, values: any[]): any;
  /** Runs one literal at the top level. Any other value is given back. */
  execLiteral(literal: unknown, globals?: unknown): any;
  getGlobalNames(): string[];
}

export class PocketLisp {
  constructor(options?: Partial<InterpreterOptions>, literals?: Partial<PLLiterals>);
  /** Runs at once. Rejects with `{ type: "Parser" | "Runtime", errors: [{ message, position }] }`. */
  execute(source: string): Promise<void>;
  evalFn(f: PLCallable, values: any[]): any;
}

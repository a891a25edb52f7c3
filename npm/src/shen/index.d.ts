/** Any Shen or JavaScript value. */
export type Value = any;
/** An ESTree node. */
export type Ast = { type: string; [field: string]: any };
type Callable = (...values: Value[]) => Value;

export interface InStream {
  /** A byte, or -1 at the end. */
  read(): number | Promise<number>;
  close(): unknown;
}

export interface OutStream {
  write(byte: number): unknown;
  /** Used for whole strings, if it is there. */
  writeString?(text: string): unknown;
  close(): unknown;
}

export interface Options {
  /** Seconds since 1970. */
  clock?: () => number;
  /** What is put before each path that is opened. */
  homeDirectory?: string;
  implementation?: string;
  release?: string;
  os?: string;
  port?: string;
  porters?: string;
  InStream?: abstract new (...values: any[]) => InStream;
  OutStream?: abstract new (...values: any[]) => OutStream;
  isInStream?: (value: Value) => boolean;
  isOutStream?: (value: Value) => boolean;
  openRead?: (path: string) => InStream | Promise<InStream>;
  openWrite?: (path: string) => OutStream | Promise<OutStream>;
  stinput?: InStream;
  stoutput?: OutStream;
  /** By default `stoutput`, if that is given. */
  sterror?: OutStream;
}

export interface Cons {
  head: Value;
  tail: Value;
}

/** The function and the value that a name has. */
export interface Cell {
  readonly name: string;
  f: Callable;
  get(): Value;
  set(value: Value): Value;
}

export interface Trampoline {
  f: Callable;
  args: Value[];
}

export interface Fabrication {
  ast: Ast;
  subs: Record<string, Ast>;
}

interface Kinds {
  Number: number;
  NzNumber: number;
  String: string;
  NeString: string;
  Symbol: symbol;
  Cons: Cons;
  List: Cons | null;
  Array: Value[];
  EArray: [];
  NeArray: Value[];
  Error: Error;
  Function: Callable;
  InStream: InStream;
  OutStream: OutStream;
  Stream: InStream | OutStream;
}

type Recognisers = { [Kind in keyof Kinds as `is${Kind}`]: (value: unknown) => value is Kinds[Kind] } & {
  [Kind in keyof Kinds as `as${Kind}`]: (value: unknown) => Kinds[Kind];
};

/** What an `inline` rule says of an argument or a result: the X of an `asX`, or nothing. */
export type RuleType = keyof Kinds | "JsBool" | null;

export interface Backend extends Recognisers {
  Cell: new (name: string) => Cell;
  Cons: new (head: Value, tail: Value) => Cons;
  Context: new <Fields extends object>(options: Fields) => Fields;
  Fabrication: new (ast: Ast, subs?: Record<string, Ast>) => Fabrication;
  Trampoline: new (f: Callable, args: Value[]) => Trampoline;
  globals: Map<string, Cell>;
  asJsBool(value: unknown): boolean;
  asShenBool(value: unknown): symbol;
  assemble(combine: (...trees: Ast[]) => Ast | Fabrication, ...parts: (Ast | Fabrication)[]): Fabrication;
  assign<T>(name: string, value: T): T;
  bounce(f: Callable, ...values: Value[]): Trampoline;
  compile(form: Value): Ast | Promise<Ast>;
  cons(head: Value, tail: Value): Cons;
  construct(form: Value): Fabrication | Promise<Fabrication>;
  defun(name: string, f: Callable): symbol;
  equate(left: Value, right: Value): boolean;
  /** Gives a promise if it had to wait. */
  evalJs(ast: Ast): Value;
  /** Gives a promise if it had to wait. */
  evalKl(form: Value): Value;
  fun(f: Callable): Callable;
  inline<Rule extends (...trees: Ast[]) => Ast>(name: string, result: RuleType, parameters: RuleType[], rule: Rule): Rule;
  lookup(name: string): Cell;
  nameOf(symbol: symbol): string;
  raise(message: string): never;
  settle(result: Value): Value;
  show(value: Value): string;
  symbolOf(name: string | TemplateStringsArray): symbol;
  toArray(value: Value): Value;
  toArrayTree(value: Value): Value;
  toList(value: Value, tail?: Value): Value;
  toListTree(value: Value): Value;
  valueOf(name: string): Value;
  b: Backend["bounce"];
  c: Backend["lookup"];
  d: Backend["defun"];
  l: Backend["fun"];
  r: Backend["toList"];
  s: Backend["symbolOf"];
  t: Backend["settle"];
}

export interface Environment extends Backend {
  caller(name: string): (...values: Value[]) => Promise<Value>;
  define(name: string, f: Callable): symbol;
  defineTyped(name: string, type: Value, f: Callable): Promise<symbol>;
  /** The macro gives `undefined` to leave a form as it is. */
  defmacro(name: string, macro: (form: Value) => Value): Promise<symbol>;
  evalShen(form: Value): Promise<Value>;
  exec(text: string): Promise<Value>;
  execEach(text: string): Promise<Value[]>;
  load(path: string): Promise<symbol>;
  parse(text: string): Promise<Cons | null>;
  pre<Rule extends (...forms: Value[]) => Ast | number | string | Promise<Ast | number | string>>(name: string, rule: Rule): Rule;
  symbol<T>(name: string, value: T): T;
}

export function backend(options?: Options): Backend;
export function kernel($: Backend | Promise<Backend>): Promise<Backend>;
export function frontend($: Backend | Promise<Backend>): Promise<Environment>;

/** A new environment, which shares nothing with any other. */
export default function shen(options?: Options): Promise<Environment>;

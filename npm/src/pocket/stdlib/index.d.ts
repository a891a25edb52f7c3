import type { Decimal } from "decimal.js";
import type { Interpreter, PLCallable, PLLiterals } from "../index.js";

export const literals: PLLiterals;
/** The 87 standard names, for the option `globals`. */
export const runtime: Record<string, any>;
export const utils: { unboxing: (value: any) => any };

export enum Ordering {
  Less,
  Equal,
  Greater,
}

// What a class of the host's implements for the standard functions to work on its values.

export interface SerializeToJS<Plain> {
  toJS(): Plain;
}
export interface SerializeToString {
  toString(): string;
}
export interface BoxedValue<Plain> extends SerializeToJS<Plain>, SerializeToString {}
export interface FromJS<Plain, T> {
  fromJS(plain: Plain): T;
}
export interface FromStr<T> {
  fromStr(text: PLString): T;
}
export interface Debug {
  debugTypeOf(): PLString;
}
export interface Copy<T> {
  copy(): T;
  deepCopy?(): T;
}
export interface PartialEq<T> {
  equals(other: T): PLBool;
}
export interface PartialOrd<T> {
  partialCmp(other: T): Ordering;
  lt?(other: T): PLBool;
  gt?(other: T): PLBool;
}
export interface Not {
  not(): PLBool;
}
export interface And<T> {
  and(other: T): PLBool;
}
export interface Or<T> {
  or(other: T): PLBool;
}
export interface Negate<T> {
  negate(): T;
}
export interface Add<T> {
  add(other: T): T;
}
export interface Subtract<T> {
  subtract(other: T): T;
}
export interface Multiple<T> {
  multiple(other: T): T;
}
export interface Divide<T> {
  divide(other: T): T;
}
export interface Index<Key, Item> {
  index(key: Key): Item;
}
export interface Container<Item> {
  count(): PLNumber;
  contains(item: Item): PLBool;
}
/** Any collection of these items. */
export interface Box<_Item> {}
export interface Iterable<Item> extends Container<Item> {
  map<Result>(f: (item: Item) => Result): Box<Result>;
  filter(f: (item: Item) => PLBool): Box<Item>;
  reduce<Total>(start: Total, f: (total: Total, item: Item) => Total): Total;
}

declare class Value<Plain, Json = Plain> {
  static kind: string;
  toJS(): Plain;
  toJSON(): Json;
  toString(): string;
  debugTypeOf(): PLString;
}

declare class Scalar<Plain, Self> extends Value<Plain> {
  equals(other: Self): PLBool;
  partialCmp(other: Self): Ordering;
  copy(): Self;
}

declare class Quantity<Plain, Self> extends Scalar<Plain, Self> {
  negate(): Self;
  add(other: Self): Self;
  subtract(other: Self): Self;
  multiple(other: Self): Self;
  divide(other: Self): Self;
}

export class PLBool extends Scalar<boolean, PLBool> {
  static fromJS(value: boolean): PLBool;
  static fromStr(text: PLString): PLBool;
  constructor(value: boolean);
  get value(): boolean;
  not(): PLBool;
  and(other: PLBool): PLBool;
  or(other: PLBool): PLBool;
}

export class PLString extends Scalar<string, PLString> {
  static fromJS(value: string): PLString;
  static fromStr(text: PLString): PLString;
  constructor(value: string);
  get value(): string;
  add(other: PLString): PLString;
  index(position: PLNumber): PLString;
  slice(from: PLNumber, to: PLNumber): PLString;
  contains(part: PLString): PLBool;
  count(): PLNumber;
}

export class PLNumber extends Quantity<number, PLNumber> {
  constructor(value: number | string | Decimal);
  /** The nearest JavaScript number. */
  get value(): number;
  /** All its digits. */
  get data(): Decimal;
  isInteger(): PLBool;
}

export class PLFractionNumber extends Quantity<{ numerator: number; denominator: number }, PLFractionNumber> {
  constructor(numerator: number, denominator: number);
  get numerator(): number;
  get denominator(): number;
}

export class PLVector<Item = any> extends Value<any[]> implements Iterable<Item> {
  constructor(items: Item[]);
  get value(): Item[];
  count(): PLNumber;
  contains(item: Item): PLBool;
  index(position: PLNumber): Item;
  add(other: PLVector<Item>): PLVector<Item>;
  slice(from: PLNumber, to: PLNumber): PLVector<Item>;
  reverse(): PLVector<Item>;
  intersperse(separator: Item): PLVector<Item>;
  map<Result>(f: (item: Item) => Result): PLVector<Result>;
  filter(f: (item: Item) => PLBool): PLVector<Item>;
  reduce<Total>(start: Total, f: (total: Total, item: Item) => Total): Total;
  copy(): PLVector<Item>;
  deepCopy(): PLVector<Item>;
}

export class PLHashMap<Item = any> extends Value<Map<string, any>, Record<string, any>> {
  /** Keys and values in turn. */
  constructor(items?: unknown[]);
  get value(): Map<string, Item>;
  index(key: PLString): Item;
}

export function plBool(value: boolean): PLBool;
export function plString(value?: string): PLString;
export function plNumber(value: number | string | Decimal): PLNumber;
export function plFractionNumber(numerator: number, denominator: number): PLFractionNumber;
export function plVector<Item>(...items: Item[]): PLVector<Item>;
export function plHashMap<Item = any>(...keysAndValues: unknown[]): PLHashMap<Item>;

export function identity<T>(value: T): T;
export function add<T>(a: Add<T>, b: T): T;
export function subtract<T>(a: Subtract<T>, b: T): T;
export function multiple<T>(a: Multiple<T>, b: T): T;
export function divide<T>(a: Divide<T>, b: T): T;
export function negate<T>(a: Negate<T>): T;
export function not(a: Not): PLBool;
export function and<T>(a: And<T>, b: T): PLBool;
export function or<T>(a: Or<T>, b: T): PLBool;
export function equals<T>(a: PartialEq<T>, b: T): PLBool;
export function notEquals<T>(a: PartialEq<T>, b: T): PLBool;
export function lessThen<T>(a: PartialOrd<T>, b: T): PLBool;
export function greaterThen<T>(a: PartialOrd<T>, b: T): PLBool;
export function lessOrEqual<T>(a: PartialOrd<T> & PartialEq<T>, b: T): PLBool;
export function greaterOrEqual<T>(a: PartialOrd<T> & PartialEq<T>, b: T): PLBool;
export function count(collection: Container<any>): PLNumber;
export function contains<Item>(item: Item, collection: Container<Item>): PLBool;
export function get<Key, Item>(collection: Index<Key, Item>, key: Key): Item;
export function slice<T>(from: PLNumber, to: PLNumber, collection: { slice(from: PLNumber, to: PLNumber): T }): T;
export function map<Item>(this: Interpreter, f: PLCallable, collection: Iterable<Item>): any;
export function filter<Item>(this: Interpreter, f: PLCallable, collection: Iterable<Item>): any;
export function reduce<Item, Total>(this: Interpreter, start: Total, f: PLCallable, collection: Iterable<Item>): Total;
export function copy<T>(value: Copy<T>): T;
export function deepCopy<T>(value: Copy<T>): T;
export function str(value: unknown): PLString;
export function toJSON(value: unknown): PLString;
export function debugTypeOf(value: unknown): PLString;

export {};

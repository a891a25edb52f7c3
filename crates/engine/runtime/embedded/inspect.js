// `util.inspect`: shows any value as Node does. This file says what the parts of a value are, and
// `layout.js` arranges them.
import { lay } from "./layout.js";
import { native } from "./native.js";

const defaultOptions = {
  showHidden: false,
  /** @type {number | null} */
  depth: 2,
  colors: false,
  customInspect: true,
  /** @type {number | null} */
  maxArrayLength: 100,
  /** @type {number | null} */
  maxStringLength: 10000,
  breakLength: 80,
  /** @type {number | boolean} */
  compact: 3,
  /** @type {boolean | ((a: string, b: string) => number)} */
  sorted: false,
  /** @type {boolean | "get" | "set"} */
  getters: false,
  numericSeparator: false,
};

/** @typedef {typeof defaultOptions} Options */

/**
 * What kind of object a value is.
 * @typedef {object} Kind
 * @property {string} head
 * @property {"[]" | "{}"} [brackets]
 * @property {boolean} [isLabelled] The head is enough by itself when there are no properties.
 * @property {boolean} [isList] It has indices, which `contents` shows.
 * @property {() => string[]} [contents] What comes before the properties. Absent if nothing does.
 * @property {(string | symbol)[]} [keys] The properties to show, if not the usual ones.
 */

const CUSTOM = Symbol.for("nodejs.util.inspect.custom");
const { getOwnPropertyDescriptor, getPrototypeOf, hasOwn } = Object;
const TypedArray = getPrototypeOf(Uint8Array);

/** @type {Record<string, [number, number]>} */
const STYLES = {
  number: [33, 39],
  bigint: [33, 39],
  boolean: [33, 39],
  string: [32, 39],
  symbol: [32, 39],
  undefined: [90, 39],
  null: [1, 22],
  date: [35, 39],
  regexp: [31, 39],
  special: [36, 39],
};

/** @type {Record<string, string>} */
const ESCAPES = { "\b": "\\b", "\t": "\\t", "\n": "\\n", "\f": "\\f", "\r": "\\r", "\\": "\\\\" };

/** @param {string} text @param {string} mark */
function escape(text, mark) {
  return text.replace(/[^ -&(-[\]-~\xA0-\uD7FF\uE000-\u{10FFFF}]/gu, (letter) => {
    if (letter === "'") return mark === "'" ? "\\'" : "'";
    const code = letter.charCodeAt(0).toString(16);
    return (
      ESCAPES[letter] ??
      (code.length > 2 ? `\\u${code}` : `\\x${code.toUpperCase().padStart(2, "0")}`)
    );
  });
}

/** @param {string} text */
function quote(text) {
  const marks = text.includes("${") ? ["'", '"'] : ["'", '"', "`"];
  const mark = marks.find((it) => !text.includes(it)) ?? "'";
  return mark + escape(text, mark) + mark;
}

/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string | symbol} key */
const isIndex = (key) => typeof key === "string" && `${+key >>> 0}` === key && +key < 2 ** 32 - 1;

/**
 * A test that only real instances pass, whatever their prototype: the method throws for others.
 * @param {any} type @param {string} member @returns {(value: unknown) => boolean}
 */
function brand(type, member) {
  const descriptor = getOwnPropertyDescriptor(type.prototype, member);
  const method = descriptor?.get ?? descriptor?.value;
  return (value) => {
    if (!(value instanceof type) && getPrototypeOf(value) !== null) return false;
    try {
      method.call(value);
      return true;
    } catch {
      return false;
    }
  };
}

const isMap = brand(Map, "size");
const isSet = brand(Set, "size");
const isWeakMap = brand(WeakMap, "has");
const isWeakSet = brand(WeakSet, "has");
const isWeakRef = brand(WeakRef, "deref");
const isDate = brand(Date, "getTime");
const isRegExp = brand(RegExp, "source");
const isArrayBuffer = brand(ArrayBuffer, "byteLength");
const BOXES = [Number, String, Boolean, BigInt, Symbol].map((type) => ({
  /** @type {any} */ type,
  isBoxed: brand(type, "valueOf"),
}));

/** An error's stack frames, without those of the engine's own code. @param {Error} error */
export function userFrames(error) {
  const lines = String(error.stack ?? "").split("\n");
  return lines.filter((line) => line && !/\(polylisp:embedded\/|\(native\)$/.test(line)).join("\n");
}

class Inspector {
  /** The objects that are being shown, outermost first. @type {Set<object>} */
  open = new Set();
  /** The number of each object that is inside itself. @type {Map<object, number>} */
  cycles = new Map();
  indentation = 0;
  /** The level of the object that was last opened. */
  lastLevel = 0;

  /** @param {Options} options */
  constructor(options) {
    this.options = options;
    this.depth = options.depth ?? Infinity;
    this.mostItems = Math.max(0, options.maxArrayLength ?? Infinity);
  }

  /** @param {string} text @param {string} style */
  paint(text, style) {
    const codes = this.options.colors && STYLES[style];
    return codes ? `\x1b[${codes[0]}m${text}\x1b[${codes[1]}m` : text;
  }

  /** @param {any} value @param {number} level @returns {string} */
  show(value, level) {
    if (Object(value) !== value) return this.primitive(value);
    let target = value;
    try {
      for (let inner; (inner = native.proxyTarget(target));) target = inner;
    } catch {
      return this.paint("<Revoked Proxy>", "special");
    }
    const custom = this.custom(target, value, level);
    if (custom !== undefined) return custom;
    if (!this.open.has(target)) return this.object(target, level);
    if (!this.cycles.has(target)) this.cycles.set(target, this.cycles.size + 1);
    return this.paint(`[Circular *${this.cycles.get(target)}]`, "special");
  }

  /** Shows a part of the object at `level`. @param {unknown} value @param {number} level */
  nested(value, level, indent = 2) {
    this.indentation += indent;
    const text = this.show(value, level + 1);
    this.indentation -= indent;
    return text;
  }

  /** @param {any} target @param {unknown} receiver @param {number} level */
  custom(target, receiver, level) {
    const method = this.options.customInspect && target[CUSTOM];
    if (typeof method !== "function" || method === inspect) return undefined;
    if (target.constructor?.prototype === target) return undefined;
    const stylize = this.paint.bind(this);
    const left = this.options.depth === null ? null : this.depth - level;
    const result = method.call(receiver, left, { ...this.options, stylize }, inspect);
    if (result === receiver) return undefined;
    if (typeof result !== "string") return this.show(result, level);
    return result.replaceAll("\n", "\n" + " ".repeat(this.indentation));
  }

  /** @param {any} value */
  primitive(value) {
    const type = value === null ? "null" : typeof value;
    if (type === "string") return this.string(value);
    let text = Object.is(value, -0) ? "-0" : String(value);
    if (this.options.numericSeparator && /^-?[\d.]+$/.test(text)) {
      const [whole, fraction] = text.split(".");
      text = whole.replace(/\B(?=(\d{3})+$)/g, "_");
      if (fraction) text += "." + fraction.replace(/\d{3}(?=\d)/g, "$&_");
    }
    return this.paint(type === "bigint" ? `${text}n` : text, type);
  }

  /** @param {string} whole */
  string(whole) {
    const { maxStringLength, breakLength, compact } = this.options;
    const text = whole.slice(0, maxStringLength ?? Infinity);
    const cut = whole.length - text.length;
    const isLong = text.length > Math.max(16, breakLength - this.indentation - 4);
    const lines = isLong && compact !== true ? text.split(/(?<=\n)/) : [text];
    const joint = " +\n" + " ".repeat(this.indentation + 2);
    const shown = lines.map((line) => this.paint(quote(line), "string")).join(joint);
    return cut > 0 ? `${shown}... ${counted(cut, "more character")}` : shown;
  }

  /** The name of an object's class, or null if it has no prototype. @param {object} value @returns {string | null} */
  className(value) {
    for (let owner = value; owner !== null; owner = getPrototypeOf(owner)) {
      const type = getOwnPropertyDescriptor(owner, "constructor")?.value;
      const isOfType = typeof type === "function" && Object(type.prototype) === type.prototype;
      if (isOfType && type.name !== "" && value instanceof type) return String(type.name);
    }
    const parent = getPrototypeOf(value);
    if (parent === null) return null;
    const shown = inspect(parent, { ...this.options, customInspect: false, depth: -1 });
    return `${typeof value === "function" ? "Function" : "Object"} <${shown}>`;
  }

  /** @param {any} value @param {number} level */
  object(value, level) {
    const name = this.className(value);
    const ownTag = value[Symbol.toStringTag];
    const isListed = this.isShown(value, Symbol.toStringTag);
    const tag = typeof ownTag === "string" && ownTag !== name && !isListed ? ownTag : "";
    /** @param {string} fallback */
    const title = (fallback, size = "") =>
      (name === null ? `[${fallback}${size}: null prototype]` : name + size) +
      (tag && (name !== null || tag !== fallback) ? ` [${tag}]` : "");
    const kind = this.classify(value, level, title, name, tag);
    const { head, brackets = "{}", isLabelled = false, contents } = kind;
    const keys = kind.keys ?? this.keysOf(value, kind.isList);
    if (!contents && keys.length === 0) return isLabelled ? head : (head && `${head} `) + brackets;
    if (level > this.depth) {
      const short = title(Array.isArray(value) ? "Array" : "Object");
      return this.paint(name === null ? short : `[${short}]`, "special");
    }

    this.open.add(value);
    this.lastLevel = level;
    const leading = contents?.() ?? [];
    const properties = keys.map((key) => this.property(value, key, level));
    this.open.delete(value);

    const { sorted } = this.options;
    const order = typeof sorted === "function" ? sorted : undefined;
    const items = [...leading, ...(sorted ? properties.sort(order) : properties)];
    if (sorted && !kind.isList) items.sort(order);
    const cycle = this.cycles.get(value);
    const mark = cycle ? this.paint(`<ref *${cycle}>`, "special") : "";
    const isCut = items.length > this.mostItems;
    const shape = {
      head: mark && head ? `${mark} ${head}` : mark || head,
      brackets,
      items,
      elements: kind.isList ? items.length - Number(isCut) : 0,
      isNumeric:
        Boolean(kind.isList) && items.every((_, at) => /^(number|bigint)$/.test(typeof value[at])),
      isLabelled: isLabelled || mark !== "",
    };
    return lay(shape, this.options, this.indentation, this.lastLevel - level);
  }

  /** @param {object} value @param {string | symbol} key */
  isShown(value, key) {
    const descriptor = getOwnPropertyDescriptor(value, key);
    return descriptor !== undefined && (descriptor.enumerable || this.options.showHidden);
  }

  /** @param {object} value @param {boolean} [skipsIndices] */
  keysOf(value, skipsIndices) {
    const keys = Reflect.ownKeys(value);
    // Indices come first.
    const start = skipsIndices ? keys.findLastIndex(isIndex) + 1 : 0;
    return keys.slice(start).filter((key) => this.isShown(value, key));
  }

  /**
   * @param {any} value @param {number} level
   * @param {(fallback: string, size?: string) => string} title
   * @param {string | null} name @param {string} tag @returns {Kind}
   */
  classify(value, level, title, name, tag) {
    const part = (/** @type {unknown} */ item) => this.nested(item, level);
    if (Array.isArray(value) || value instanceof TypedArray) {
      const isPlain = name === "Array" && !tag;
      const head = isPlain ? "" : title("Array", `(${value.length})`);
      const contents = value.length > 0 ? () => this.elements(value, level) : undefined;
      return { head, brackets: "[]", isList: true, contents };
    }
    if (typeof value === "function") {
      return { head: this.paint(functionLabel(value, name, tag), "special"), isLabelled: true };
    }
    if (name === "Object" && !tag) {
      if (Object.prototype.toString.call(value) !== "[object Arguments]") return { head: "" };
      return { head: "[Arguments]" };
    }
    if (isMap(value) || isSet(value)) {
      const type = isMap(value) ? Map : Set;
      const size = Reflect.get(type.prototype, "size", value);
      /** @param {[unknown, unknown]} entry */
      const show = ([key, item]) => (type === Map ? `${part(key)} => ${part(item)}` : part(key));
      const contents = () => this.limited(type.prototype.entries.call(value), size, show);
      return { head: title(type.name, `(${size})`), contents: size > 0 ? contents : undefined };
    }
    if (value instanceof Error) return this.error(value, name, tag);
    if (isWeakMap(value) || isWeakSet(value)) {
      return { head: title("WeakMap"), contents: () => [this.paint("<items unknown>", "special")] };
    }
    if (isWeakRef(value)) return { head: title("WeakRef"), contents: () => [part(value.deref())] };
    const [state, result] = native.promiseState(value) ?? [];
    if (state) {
      const mark = this.paint(`<${state}>`, "special");
      const shown = () => (state === "rejected" ? `${mark} ${part(result)}` : part(result));
      return { head: title("Promise"), contents: () => [state === "pending" ? mark : shown()] };
    }
    if (isArrayBuffer(value)) {
      const keys = ["byteLength", ...this.keysOf(value)];
      return { head: title("ArrayBuffer"), keys, contents: () => [this.bytes(value)] };
    }
    if (value instanceof DataView) {
      return {
        head: title("DataView"),
        keys: ["byteLength", "byteOffset", "buffer", ...this.keysOf(value)],
      };
    }
    if (name === null && tag === "Module") return { head: title("Module") };
    return this.scalar(value, title, name, tag) ?? { head: title("Object") };
  }

  /**
   * Dates, regular expressions and boxed primitives.
   * @param {any} value @param {(fallback: string) => string} title
   * @param {string | null} name @param {string} tag @returns {Kind | undefined}
   */
  scalar(value, title, name, tag) {
    /** @param {string} type @param {string} text */
    const labelled = (type, text) => ({
      head: this.paint(title(type) === type ? text : `${title(type)} ${text}`, type.toLowerCase()),
      isLabelled: true,
    });
    if (isDate(value)) {
      const date = new Date(Date.prototype.getTime.call(value));
      return labelled("Date", date.toJSON() ?? "Invalid Date");
    }
    if (isRegExp(value)) return labelled("RegExp", String(new RegExp(value)));
    const type = BOXES.find(({ isBoxed }) => isBoxed(value))?.type;
    if (!type) return undefined;
    const inner = inspect(type.prototype.valueOf.call(value), { ...this.options, colors: false });
    const subclass = name === type.name ? "" : ` (${name ?? "null prototype"})`;
    const label = `[${type.name}${subclass}: ${inner}]${tag && ` [${tag}]`}`;
    const keys = this.keysOf(value, type === String);
    return { head: this.paint(label, type.name.toLowerCase()), isLabelled: true, keys };
  }

  /** @param {Error} error @param {string | null} name @param {string} tag @returns {Kind} */
  error(error, name, tag) {
    // QuickJS's `stack` is only the frames. One that a program has set may have a heading too.
    const frames = userFrames(error);
    const heading = Error.prototype.toString.call(error);
    let text = frames === "" || /^\s+at /.test(frames) ? `${heading}\n${frames}`.trimEnd() : frames;
    const given = String(error.name ?? "Error");
    if (name !== null && given.endsWith("Error") && text.startsWith(given) && given !== name) {
      const full = name + (tag && ` [${tag}]`);
      const shown = full.includes(given) ? full : `${full} [${given}]`;
      text = shown + text.slice(given.length);
    }
    if (!text.includes("\n    at ")) text = `[${text}]`;
    const isInText = (/** @type {string | symbol} */ key) =>
      ["name", "message", "stack"].includes(String(key)) && text.includes(Reflect.get(error, key));
    const keys = this.keysOf(error).filter((key) => this.options.showHidden || !isInText(key));
    if ("cause" in error && !keys.includes("cause")) keys.push("cause");
    if (Array.isArray(Reflect.get(error, "errors")) && !keys.includes("errors"))
      keys.push("errors");
    const head = text.replaceAll("\n", "\n" + " ".repeat(this.indentation));
    return { head, isLabelled: true, keys };
  }

  /** @template T @param {Iterable<T>} items @param {number} size @param {(item: T) => string} show */
  limited(items, size, show) {
    const shown = [];
    for (const item of items) {
      if (shown.length >= this.mostItems) {
        return [...shown, `... ${counted(size - shown.length, "more item")}`];
      }
      shown.push(show(item));
    }
    return shown;
  }

  /** @param {ArrayLike<unknown>} list @param {number} level */
  elements(list, level) {
    const shown = [];
    /** Looked up only at a hole, as a list may be long. @type {Iterator<string> | undefined} */
    let present;
    let at = 0;
    while (at < list.length && shown.length < this.mostItems) {
      if (hasOwn(list, at)) {
        shown.push(this.slot(list, `${at++}`, level, 2));
        continue;
      }
      present ??= Object.keys(list).filter(isIndex).values();
      let next = -1;
      while (next < at) next = Number(present.next().value ?? list.length);
      shown.push(this.paint(`<${counted(next - at, "empty item")}>`, "undefined"));
      at = next;
    }
    return at < list.length ? [...shown, `... ${counted(list.length - at, "more item")}`] : shown;
  }

  /** @param {ArrayBuffer} buffer */
  bytes(buffer) {
    const shown = new Uint8Array(buffer, 0, Math.min(buffer.byteLength, this.mostItems));
    const digits = Array.from(shown, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
    const cut = buffer.byteLength - shown.length;
    const more = cut > 0 ? ` ... ${counted(cut, "more byte")}` : "";
    return `${this.paint("[Uint8Contents]", "special")}: <${digits}${more}>`;
  }

  /** The value of a property. @param {any} owner @param {string | symbol} key @param {number} level @param {number} indent */
  slot(owner, key, level, indent) {
    const { get, set, value } = getOwnPropertyDescriptor(owner, key) ?? { value: owner[key] };
    if (!get && !set) return this.nested(value, level, indent);
    const label = get && set ? "Getter/Setter" : get ? "Getter" : "Setter";
    const { getters } = this.options;
    const isCalled = get && (getters === true || getters === (set ? "set" : "get"));
    if (!isCalled) return this.paint(`[${label}]`, "special");
    try {
      const got = get.call(owner);
      const shown = this.nested(got, level);
      return typeof got === "object" && got ? `[${label}] ${shown}` : `[${label}: ${shown}]`;
    } catch (error) {
      return `[${label}: <Inspection threw (${/** @type {Error} */ (error).message})>]`;
    }
  }

  /** @param {object} owner @param {string | symbol} key @param {number} level */
  property(owner, key, level) {
    const isPacked = this.options.compact === true && !Array.isArray(owner);
    const value = this.slot(owner, key, level, isPacked ? 3 : 2);
    const isBelow = isPacked && value.length > this.options.breakLength;
    const gap = isBelow ? "\n" + " ".repeat(this.indentation + 3) : " ";
    return `${this.key(owner, key)}:${gap}${value}`;
  }

  /** @param {object} owner @param {string | symbol} key */
  key(owner, key) {
    if (typeof key === "symbol") return `[${this.paint(escape(String(key), "'"), "symbol")}]`;
    if (key === "__proto__") return "['__proto__']";
    if (getOwnPropertyDescriptor(owner, key)?.enumerable === false) return `[${escape(key, "'")}]`;
    return /^[a-zA-Z_]\w*$/.test(key) ? key : this.paint(quote(key), "string");
  }
}

/** @param {Function} value @param {string | null} name @param {string} tag */
function functionLabel(value, name, tag) {
  const tagged = tag && ` [${tag}]`;
  const ownName = hasOwn(value, "name") && value.name;
  if (/^class[\s{]/.test(Function.prototype.toString.call(value))) {
    const parent = name === null ? "[null prototype]" : getPrototypeOf(value).name;
    return `[class ${ownName || "(anonymous)"}${tagged}${parent ? ` extends ${parent}` : ""}]`;
  }
  const type = /^(Async)?(Generator)?Function$/.test(name ?? "") ? name : "Function";
  const label = type + (name === null ? " (null prototype)" : "");
  const subclass = name === null || name === type ? "" : ` ${name}`;
  return `[${label}${value.name === "" ? " (anonymous)" : `: ${String(value.name)}`}]${subclass}${tagged}`;
}

/**
 * @param {unknown} value
 * @param {Partial<Options> | boolean} [options] Or, in the old style, `showHidden`.
 * @param {number | null} [depth] @param {boolean} [colors]
 * @returns {string}
 */
export function inspect(value, options, depth, colors) {
  const given =
    typeof options === "object" && options ? options : { showHidden: options, depth, colors };
  const chosen = Object.entries(given).filter(([, setting]) => setting !== undefined);
  return new Inspector({ ...inspect.defaultOptions, ...Object.fromEntries(chosen) }).show(value, 0);
}
inspect.custom = CUSTOM;
inspect.defaultOptions = defaultOptions;

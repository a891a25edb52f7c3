/** @param {unknown} value @param {string} tag */
export function $hasTag(value, tag) {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

/** @param {unknown} value */
export function $type(value) {
  if (value === null) return "null";
  if (Number.isNaN(value)) return "nan";
  if (Array.isArray(value)) return "array";
  return $hasTag(value, "RegExp") ? "regex" : typeof value;
}

/** @param {ArrayLike<unknown>} list */
export function $last(list) {
  return list[list.length - 1];
}

/** @param {ArrayLike<unknown> | null} list */
export function $isEmpty(list) {
  return list === null || list.length === 0;
}

/** @param {unknown} value */
export function $isNumber(value) {
  return typeof value === "number" && !Number.isNaN(value);
}

/** @param {number} number */
export function $square(number) {
  return number * number;
}

/** @param {unknown} a @param {unknown} b */
export function $xor(a, b) {
  return (a || b) && !(a && b);
}

/** @param {string} template @param {any} values */
export function $format(template, values) {
  let next = 0;
  return template.replace(/~([^~]*)~/g, (_, key) => {
    const value = values[key === "" ? next++ : key];
    return value === undefined ? "" : value;
  });
}

/** @param {() => Record<string, unknown>} load */
export function $useUnderscore(load) {
  let underscore = Reflect.get(globalThis, "_");
  try {
    if (!underscore?.VERSION) underscore = load();
  } catch (cause) {
    throw new Error("-u needs the underscore package: install it with `npm install underscore`", { cause });
  }
  for (const [name, value] of Object.entries(underscore)) {
    if (!(name in globalThis)) Reflect.set(globalThis, name, value);
  }
}

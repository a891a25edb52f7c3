// The way to Rust, and to the modules that are loaded only when a program first needs them.

/** @type {import("./natives.js").Native} */
export const native = Reflect.get(import.meta, "native");

export const isSandboxed = !native.openSystem;

/** @type {import("./natives.js").System | undefined} */
let opened;

export function system() {
  if (!native.openSystem) throw new Error("the sandbox has no files, process or modules");
  return (opened ??= native.openSystem());
}

/** @type {Record<string, any>} */
const loaded = Object.create(null);

/** The namespace of a module in this folder. @param {string} name */
export function lazy(name) {
  if (name in loaded) return loaded[name];
  const { promise, namespace } = native.importNow(`"./${name}.js"`);
  const [state, reason] = native.promiseState(promise) ?? [];
  if (state === "rejected") throw reason;
  return (loaded[name] = namespace);
}

/** @param {string} what */
export function needsNode(what) {
  const advice = native.isMacroEngine ? "but macros run without it" : "so run with --engine node";
  const error = new Error(`'${what}' needs Node, ${advice}`);
  return Object.assign(error, { code: "ERR_NEEDS_NODE" });
}

/**
 * Gives an object methods that say to use Node. They are not enumerable, so they do not print.
 * @template {object} T @param {T} object @param {string} prefix @param {string} names
 */
export function withStubs(object, prefix, names) {
  for (const name of names.split(/\s+/)) {
    const value = function () {
      throw needsNode(`${prefix}.${name}`);
    };
    Object.defineProperty(object, name, { value, writable: true, configurable: true });
  }
  return object;
}

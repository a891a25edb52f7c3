// The members of an environment that read and evaluate Shen.

import { stateOf } from "./backend.js";

const ARROW = Symbol.for("-->");

/** Nests `[a --> b --> c]` to the right, as `declare` wants. @param {any} type @returns {unknown} */
function nested(type) {
  if (!Array.isArray(type)) return type;
  if (type.length > 3 && type[1] === ARROW) return [nested(type[0]), ARROW, nested(type.slice(2))];
  return type.map(nested);
}

/** @param {any} $ */
export function addFrontend($) {
  const { link, outward, rules } = stateOf($);
  const { $apply, $execEach, $function, $original, $run } = link(["$apply", "$execEach", "$function", "$original", "$run"]);

  /** @param {string} name @param {unknown[]} values */
  const invoke = (name, ...values) => outward($run($apply, $function(name), values.map($original)));
  /** @param {string} name */
  const caller = (name) => async (/** @type {unknown[]} */ ...values) => invoke(name, ...values);
  /** @param {string} text */
  const execEach = async (text) => (await $execEach(text)).map(outward);

  /** @param {string} name @param {(form: unknown) => unknown} expand */
  function addMacro(name, expand) {
    return invoke("shen.record-macro", $.defun(name, expand));
  }

  // Rules reach Shen's own forms as a macro, which only an environment that has any pays for.
  rules.onFirst = () => addMacro("shen-script.rules-macro", (form) => rules.rewrite(form));
  if (!rules.isEmpty) rules.onFirst();

  return Object.assign($, {
    caller,
    execEach,
    define: $.defun,
    load: caller("load"),
    parse: caller("read-from-string"),
    pre: rules.pre.bind(rules),
    evalShen: async (/** @type {unknown} */ form) => invoke("eval", $.toListTree(form)),
    exec: async (/** @type {string} */ text) => {
      const values = await execEach(text);
      return values.length > 0 ? values.at(-1) : null;
    },

    /** @param {string} name @param {unknown} type @param {Function} code */
    async defineTyped(name, type, code) {
      return invoke("declare", $.defun(name, code), $.toListTree(nested(type)));
    },

    /** @param {string} name @param {(form: unknown) => unknown} expand */
    async defmacro(name, expand) {
      return addMacro(name, (form) => {
        const finish = (/** @type {unknown} */ result) => (result === undefined ? form : $.toListTree(result));
        const result = $.settle(expand($.toArrayTree(form)));
        return result instanceof Promise ? result.then(finish) : finish(result);
      });
    },

    /** @param {string} name @param {unknown} value */
    symbol(name, value) {
      const global = name.replace(/[^.]*$/, "*$&*");
      $.defun(name, () => $.valueOf(global));
      return $.assign(global, value);
    },
  });
}

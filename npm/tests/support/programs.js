// Lisp files that the tests of each loader import.

export const FIVE = {
  "a.hcl": '(import (triple-it) "./b.dax") (def nine-times (# (x) (triple-it (triple-it x)))) (export nine-times)',
  "b.dax": "(define-macro thrice (x) `(* 3 ,x))\n(define triple-it (x) (thrice x))\n(export triple-it)",
  "c.shen": "(set *count* 0)\n(define bump -> (set *count* (+ 1 (value *count*))))",
  "d.shen": "(define bump-twice -> (do (bump) (bump)))",
  "e.pocket": "(defn add-tax [price] (* price 1.1))",
  "f.ljsp": '["defn", "square", ["x"], ["*", "x", "x"]]',
};

/** Declares `result`, which is `FIVE_RESULT` if the Shen files share their state. */
export const USES_FIVE = `import { nineTimes } from "./a.hcl";
import { bump } from "./c.shen";
import { bumpTwice } from "./d.shen";
import { addTax } from "./e.pocket";
import { square } from "./f.ljsp";
const result = [nineTimes(2), bump(), bumpTwice(), addTax(3), square(4)].join(" ");
`;
export const FIVE_RESULT = "18 1 3 3.3 16";

export const EVALUATING = {
  "g.shen": "(define evaluate N -> (eval [+ N [bump]]))",
  "h.dax": "(define scale (n) (eval `(* 2 ,n))) (export scale)",
};

/** With `FIVE`. What `eval` compiles sees the state of the other Shen files. */
export const USES_EVAL = `import { bump } from "./c.shen";
import { evaluate } from "./g.shen";
import { scale } from "./h.dax";
const result = [bump(), evaluate(10), scale(21)].join(" ");
`;
export const EVAL_RESULT = "1 12 42";

\\ The built-in goals as predicates, for `call` and `findall`. In a clause the first six are
\\ compiled in place, which is also what these clauses come to.

(defprolog return X <-- (return X);)

(defprolog when Test <-- (when Test);)

(defprolog is X Y <-- (is X Y);)

(defprolog is! X Y <-- (is! X Y);)

(defprolog bind X Y <-- (bind X Y);)

(defprolog var? X <-- (var? X);)

(defprolog call Goal <-- (Goal);)

(define fork
  Goals Query _ _ Next -> (shen.try-each (kl.js "$withValues" Goals) Query Next))

(define shen.try-each
  [] _ _ -> false
  [Goal] Query Next -> (Goal Query 0 0 Next)
  [Goal | Goals] Query Next -> (do (kl.js "$orElse" Query (freeze (shen.try-each Goals Query Next)))
                                   (Goal Query 0 0 Next))
  Goal Query Next -> (Goal Query 0 0 Next))

(define findall
  X Goal List Query _ _ Next ->
  (let Found (address-> (absvector 1) 0 [])
       Finish (freeze (if (kl.test "$unifyFinite" Query List (<-address Found 0)) (thaw Next) false))
       Keep (freeze (do (address-> Found 0 [(kl.js "$withValues" X) | (<-address Found 0)]) false))
    (do (kl.js "$orElse" Query Finish)
        ((kl.js "$deref" Goal) Query 0 0 Keep))))

(define asserta
  Clause -> (kl.js "$assertClause" Clause (shen.compile-clause Clause) "front"))

(define assertz
  Clause -> (kl.js "$assertClause" Clause (shen.compile-clause Clause) "back"))

(define shen.compile-clause
  Clause -> (let Code (kl.js "$clauseCode" Clause)
              (if (cons? Code) ((shen.later eval) Code) [])))

\\ Search trees, and a type of non-empty lists that a guard can establish.
\\   polylisp check --tc examples/shen/types.shen
\\   polylisp run --tc examples/shen/types.shen

(datatype tree
  ________________
  leaf : (tree A);

  L : (tree A); X : A; R : (tree A);
  ==================================
  [node L X R] : (tree A);)

(datatype non-empty
  Xs : (list A);
  ____________________________________________
  (cons? Xs) : verified >> Xs : (non-empty A);

  X : A; Xs : (list A);
  =========================
  [X | Xs] : (non-empty A);)

(synonyms (order A) (A --> A --> boolean))

(define insert
  {(order A) --> A --> (tree A) --> (tree A)}
  _ X leaf -> [node leaf X leaf]
  Before? X [node L Y R] -> [node (insert Before? X L) Y R] where (Before? X Y)
  Before? X [node L Y R] -> [node L Y (insert Before? X R)])

(define tree-of
  {(order A) --> (list A) --> (tree A)}
  _ [] -> leaf
  Before? [X | Xs] -> (insert Before? X (tree-of Before? Xs)))

(define items
  {(tree A) --> (list A)}
  leaf -> []
  [node L X R] -> (append (items L) [X | (items R)]))

\\ It has no rule for [], and the checker lets nobody call it with one.
(define first-of
  {(non-empty A) --> A}
  [X | _] -> X)

(define describe
  {(list number) --> string}
  Sorted -> (make-string "~A, from ~A" Sorted (first-of Sorted)) where (cons? Sorted)
  _ -> "nothing")

(output "~A~%" (describe (items (tree-of (fn <) [5 3 8 1 4]))))
(output "~A~%" (describe (items (tree-of (fn <) []))))

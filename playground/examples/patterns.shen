\\ Rules are tried from the top. They become one tree of tests.

(define insert
  X [] -> [X]
  X [Y | Ys] -> [X Y | Ys] where (<= X Y)
  X [Y | Ys] -> [Y | (insert X Ys)])

(define insertion-sort
  [] -> []
  [X | Xs] -> (insert X (insertion-sort Xs)))

(output "~A~%" (insertion-sort [5 3 8 1 4]))

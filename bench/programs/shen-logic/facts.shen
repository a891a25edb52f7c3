\\ Asserts the edges of a graph, then joins the table with itself to count triangles.

(define connect
  _ 0 -> done
  Nodes N -> (do (map (/. Step (assertz [[edge N (wrap (+ (* N Step) Step) Nodes)] <-- ;])) [1 2 3 5 7 11 13 17 19 23 29 31])
                 (connect Nodes (- N 1))))

(define wrap
  N Nodes -> N where (<= N Nodes)
  N Nodes -> (wrap (- N Nodes) Nodes))

(defprolog triangle
  A <-- (edge A B) (edge B C) (edge C A);)

(connect 5000 5000)
(output "~A~%" (length (prolog? (findall A (triangle A) All) (return All))))

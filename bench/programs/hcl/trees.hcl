(def grow
  (# (depth)
    (if (=0 depth) null {left (grow (- depth 1)) right (grow (- depth 1))})))

(def nodes
  (# (tree)
    (if (= tree null) 0 (+ 1 (nodes tree.left) (nodes tree.right)))))

(def run
  (# (rounds)
    (var total 0)
    (times (_ rounds) (set+ total (nodes (grow 14))))
    total))

(console.log (run 3000))

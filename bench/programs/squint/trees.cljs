(defn grow [depth]
  (if (== depth 0) nil {:left (grow (dec depth)) :right (grow (dec depth))}))

(defn nodes [tree]
  (if (nil? tree) 0 (+ 1 (nodes (.-left tree)) (nodes (.-right tree)))))

(println (reduce (fn [total _] (+ total (nodes (grow 14)))) 0 (range 3000)))

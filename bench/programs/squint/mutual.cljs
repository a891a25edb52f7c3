(declare is-odd)
(defn is-even [n] (if (== n 0) true (is-odd (dec n))))
(defn is-odd [n] (if (== n 0) false (is-even (dec n))))

(println
  (loop [i 0 evens 0]
    (if (< i 150000) (recur (inc i) (if (is-even (js-mod i 2000)) (inc evens) evens)) evens)))

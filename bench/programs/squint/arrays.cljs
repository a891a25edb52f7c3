(defn count-primes [limit]
  (let [composite []]
    (dotimes [_ limit] (.push composite false))
    (loop [n 2 primes 0]
      (cond
        (>= n limit) primes
        (aget composite n) (recur (inc n) primes)
        :else (do (loop [multiple (* 2 n)]
                    (when (< multiple limit)
                      (aset composite multiple true)
                      (recur (+ multiple n))))
                  (recur (inc n) (inc primes)))))))

(println (reduce (fn [total _] (+ total (count-primes 100000))) 0 (range 400)))

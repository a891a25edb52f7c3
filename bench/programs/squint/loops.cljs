(defn checksum [size]
  (loop [i 0 total 0]
    (if (< i size)
      (recur (inc i)
             (loop [j 0 total total]
               (if (< j size) (recur (inc j) (js-mod (+ total (* i j)) 1000003)) total)))
      total)))

(println (checksum 11000))

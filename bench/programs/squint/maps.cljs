(defn commonest [draws]
  (let [tally {}]
    (dotimes [i draws]
      (let [k (str "k" (js-mod (* i 7919) 5003))]
        (aset tally k (inc (or (aget tally k) 0)))))
    (reduce max 0 (vals tally))))

(println (commonest 6000000))

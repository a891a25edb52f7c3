(defn run [rounds]
  (let [numbers (vec (range 1000))]
    (reduce (fn [total round]
              (let [kept (filterv #(== 0 (js-mod % 3)) (mapv #(+ % round) numbers))]
                (+ total (reduce (fn [a b] (+ a b)) 0 kept))))
            0
            (range rounds))))

(println (run 60000))

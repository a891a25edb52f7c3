(defn count-vowels [words]
  (let [text (loop [i 0 text ""]
               (if (< i words) (recur (inc i) (str text "word " i " aloud, ")) text))]
    (loop [i 0 vowels 0]
      (if (< i (.-length text))
        (recur (inc i) (if (== -1 (.indexOf "aeiou" (aget text i))) vowels (inc vowels)))
        vowels))))

(println (reduce (fn [total _] (+ total (count-vowels 2000))) 0 (range 1500)))

(def is-even (# (n) (if (= n 0) true (is-odd (- n 1)))))
(def is-odd (# (n) (if (= n 0) false (is-even (- n 1)))))

(var evens 0)
(times (i 150000)
  (when (is-even (% i 2000)) (++ evens)))
(console.log evens)

(def run
  (# (rounds)
    (def numbers [])
    (times (i 1000) (numbers.push i))
    (var total 0)
    (times (round rounds)
      (let (kept ((numbers.map (# (n) (+ n round))).filter (# (n) (=0 (% n 3)))))
        (set+ total (kept.reduce + 0))))
    total))

(console.log (run 60000))

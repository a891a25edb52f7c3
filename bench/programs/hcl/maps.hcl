(def commonest
  (# (draws)
    (def tally {})
    (times (i draws)
      (let (key (cat "k" (% (* i 7919) 5003)))
        (set tally key (+ (or (get tally key) 0) 1))))
    (var most 0)
    (for (key (Object.keys tally))
      (set most (Math.max most (get tally key))))
    most))

(console.log (commonest 6000000))

(def checksum
  (# (side)
    (var total 0)
    (times (i side)
      (times (j side)
        (set total (% (+ total (* i j)) 1000003))))
    total))

(console.log (checksum 11000))

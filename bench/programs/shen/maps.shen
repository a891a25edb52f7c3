\\ Shen has no remainder, so each key's number comes from the one before.
(define next
  N -> (let Sum (+ N 2916) (if (< Sum 5003) Sum (- Sum 5003))))

(define key
  N -> (cn "k" (str N)))

(define start
  5003 -> done
  N -> (do (put (key N) tally 0) (start (+ N 1))))

(define draw
  0 _ -> done
  Left N -> (let Key (key N)
              (do (put Key tally (+ 1 (get Key tally))) (draw (- Left 1) (next N)))))

(define commonest
  5003 Most -> Most
  N Most -> (let Tally (get (key N) tally) (commonest (+ N 1) (if (> Tally Most) Tally Most))))

(start 0)
(draw 6000000 0)
(output "~A~%" (commonest 0 0))

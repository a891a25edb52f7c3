(define key
  N -> (cn "k" (str N)))

(define start
  5003 -> done
  N -> (do (put (key N) tally 0) (start (+ N 1))))

(define draw
  Draws Draws -> done
  N Draws -> (let Key (key (js.% (* N 7919) 5003))
               (do (put Key tally (+ 1 (get Key tally))) (draw (+ N 1) Draws))))

(define commonest
  5003 Most -> Most
  N Most -> (let Tally (get (key N) tally) (commonest (+ N 1) (if (> Tally Most) Tally Most))))

(start 0)
(draw 0 6000000)
(output "~A~%" (commonest 0 0))

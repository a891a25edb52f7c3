(define collatz
  1 Steps -> Steps
  N Steps -> (halve N Steps) where (= 0 (js.% N 2))
  N Steps -> (triple N Steps))

(define halve
  N Steps -> (collatz (/ N 2) (+ Steps 1)))

(define triple
  N Steps -> (collatz (+ 1 (* 3 N)) (+ Steps 1)))

(define total
  0 Sum -> Sum
  N Sum -> (total (- N 1) (+ Sum (collatz N 0))))

(define repeat
  0 Sum -> Sum
  Rounds Sum -> (repeat (- Rounds 1) (+ Sum (total 20000 0))))

(output "~A~%" (repeat 25 0))

(define fib
  N -> N where (< N 2)
  N -> (+ (fib (- N 1)) (fib (- N 2))))

(output "~A~%" (fib 39))

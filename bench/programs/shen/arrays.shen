(define count-primes
  Limit -> (sieve (clear (vector Limit) Limit) 2 Limit 0))

(define clear
  Composite 0 -> Composite
  Composite N -> (clear (vector-> Composite N false) (- N 1)))

(define sieve
  _ Limit Limit Primes -> Primes
  Composite N Limit Primes -> (sieve Composite (+ N 1) Limit Primes) where (<-vector Composite N)
  Composite N Limit Primes -> (sieve (strike Composite (* 2 N) N Limit) (+ N 1) Limit (+ Primes 1)))

(define strike
  Composite Multiple _ Limit -> Composite where (>= Multiple Limit)
  Composite Multiple N Limit -> (strike (vector-> Composite Multiple true) (+ Multiple N) N Limit))

(define repeat
  0 Total -> Total
  Rounds Total -> (repeat (- Rounds 1) (+ Total (count-primes 100000))))

(output "~A~%" (repeat 400 0))

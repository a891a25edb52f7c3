(define up-to
  Limit Limit -> []
  N Limit -> [N | (up-to (+ N 1) Limit)])

(define keep
  _ [] -> []
  Test [X | Xs] -> [X | (keep Test Xs)] where (Test X)
  Test [_ | Xs] -> (keep Test Xs))

(define fold
  _ Total [] -> Total
  F Total [X | Xs] -> (fold F (F Total X) Xs))

(define repeat
  _ Rounds Rounds Total -> Total
  Numbers Round Rounds Total
    -> (let Kept (keep (/. N (= 0 (js.% N 3))) (map (/. N (+ N Round)) Numbers))
         (repeat Numbers (+ Round 1) Rounds (+ Total (fold (/. A B (+ A B)) 0 Kept)))))

(output "~A~%" (repeat (up-to 0 1000) 0 60000 0))

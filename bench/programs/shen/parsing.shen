(defcc <sum>
  <product> <more-sum> := (+ <product> <more-sum>);)

(defcc <more-sum>
  + <sum> := <sum>;
  <e> := 0;)

(defcc <product>
  <operand> <more-product> := (* <operand> <more-product>);)

(defcc <more-product>
  * <product> := <product>;
  <e> := 1;)

(defcc <operand>
  open <sum> close := <sum>;
  N := N where (number? N);)

(define tokens
  0 -> [1]
  N -> [open N + 2 close * 3 + | (tokens (- N 1))])

(define repeat
  0 _ Total -> Total
  Rounds Tokens Total -> (repeat (- Rounds 1) Tokens (+ Total (compile (fn <sum>) Tokens))))

(output "~A~%" (repeat 40000 (tokens 100) 0))

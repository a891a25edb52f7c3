\\ A calculator in two grammars: one from characters to tokens, one from tokens to a value.

(define digit?
  Character -> (element? Character (explode "0123456789")))

(define digits->number
  [] Total -> Total
  [Digit | Digits] Total -> (digits->number Digits (+ (* 10 Total) (- (string->n Digit) 48))))

(defcc <digits>
  Digit <digits> := [Digit | <digits>] where (digit? Digit);
  Digit := [Digit] where (digit? Digit);)

\\ What lies between brackets becomes a list of its own.
(defcc <tokens>
  " " <tokens> := <tokens>;
  <token> <tokens> := [<token> | <tokens>];
  <e> := [];)

(defcc <token>
  <digits> := (digits->number <digits> 0);
  "(" <tokens> ")" := <tokens>;
  Sign := (intern Sign) where (element? Sign ["+" "-" "*" "/"]);)

\\ The steps after the first operand form a function, so that they apply from the left.
(defcc <sum>
  <product> <additions> := (<additions> <product>);)

(defcc <additions>
  + <product> <additions> := (/. Left (<additions> (+ Left <product>)));
  - <product> <additions> := (/. Left (<additions> (- Left <product>)));
  <e> := (/. Left Left);)

(defcc <product>
  <operand> <factors> := (<factors> <operand>);)

(defcc <factors>
  * <operand> <factors> := (/. Left (<factors> (* Left <operand>)));
  / <operand> <factors> := (/. Left (<factors> (/ Left <operand>)));
  <e> := (/. Left Left);)

(defcc <operand>
  [<sum>] := <sum>;
  - <operand> := (- 0 <operand>);
  N := N where (number? N);)

(define calculate
  Text -> (compile (fn <sum>) (compile (fn <tokens>) (explode Text))))

(define show
  Text -> (output "~A = ~A~%" Text (trap-error (calculate Text) (fn error-to-string))))

(map (fn show) ["1 + 2 * 3" "(1 + 2) * 3" "100 - 10 - 1" "-(2 + 2) / 8" "2 * * 3"])

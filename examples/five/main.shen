\\ A till, in five languages. Shen matches the order against the stock and calls the other four.

(set stock (js.import "./stock.hcl"))
(set money (js.import "./money.pocket"))
(set offers (js.import "./offers.ljsp"))
(set layout (js.import "./layout.dax"))

\\ `price-of` returns a promise. Shen waits for it, wherever the call is.
(define charge
  [Count Item] -> (let Price ((. (value stock) "price-of") (str Item))
                       Paid ((. (value offers) "to-pay") Count)
                    (if (js.undefined? Price)
                        [(make-string "~A: sold out" Item) 0]
                        [(make-string "~A x ~A" Count Item) ((. (value money) "cost") Paid Price)])))

(define total
  [] -> 0
  [[_ Amount] | Lines] -> ((. (value money) "plus") Amount (total Lines)))

(define show-line
  [Label Amount] -> (output "~A~%" ((. (value layout) "line") Label Amount)))

(let Lines (map (fn charge) [[3 fig] [1 plum] [2 quince]])
  (map (fn show-line) (append Lines [["total" (total Lines)]])))

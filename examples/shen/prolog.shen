\\ A journey planner in Prolog.
\\   polylisp run examples/shen/prolog.shen

(defprolog line
  york leeds 25 <--;
  york hull 60 <--;
  leeds hull 55 <--;
  leeds sheffield 40 <--;
  sheffield hull 80 <--;
  sheffield derby 30 <--;)

(defprolog link
  A B Minutes <-- (fork (line A B Minutes) (line B A Minutes));)

(defprolog journey
  Town Town _ [Town] 0 <-- !;
  From To Seen [From | Stops] Total <-- (link From Next First)
                                        (when (not (element? Next Seen)))
                                        (journey Next To [Next | Seen] Stops Rest)
                                        (is Total (+ First Rest));)

(define journeys
  From To -> (prolog? (findall [Minutes | Stops] (journey (receive From) (receive To) [From] Stops Minutes) All)
                      (return All)))

(define quickest
  [Only] -> Only
  [A B | More] -> (quickest [(if (< (head A) (head B)) A B) | More]))

(define advise
  From To -> (let All (journeys From To)
               (if (empty? All)
                   (output "~A to ~A: no way~%" From To)
                   (let Best (quickest All)
                     (output "~A to ~A: ~A in ~A minutes, the best of ~A~%"
                             From To (tail Best) (head Best) (length All))))))

(advise york derby)
(advise derby hull)
(advise york paris)

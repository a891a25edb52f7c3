\\ Counts the ways to place queens, by choosing a column for each row and backtracking.

(defprolog pick
  X [X | Rest] Rest <--;
  X [Y | Rest] [Y | Others] <-- (pick X Rest Others);)

(defprolog safe
  _ _ [] <--;
  Queen Distance [Other | Others] <-- (when (not (= Queen (+ Other Distance))))
                                      (when (not (= Queen (- Other Distance))))
                                      (safe Queen (+ Distance 1) Others);)

(defprolog place
  [] Placed Placed <--;
  [C | Cs] Placed Board <-- (pick Queen [C | Cs] Free) (safe Queen 1 Placed) (place Free [Queen | Placed] Board);)

(output "~A~%" (length (prolog? (findall Board (place [1 2 3 4 5 6 7 8 9 10 11 12] [] Board) All) (return All))))

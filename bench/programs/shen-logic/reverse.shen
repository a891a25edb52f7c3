\\ Naive reverse, the usual measure of a Prolog: 496 inferences for each list of 30.

(defprolog joined
  [] L L <--;
  [H | T] L [H | R] <-- (joined T L R);)

(defprolog reversed
  [] [] <--;
  [H | T] R <-- (reversed T S) (joined S [H] R);)

(define upto
  N N -> [N]
  M N -> [M | (upto (+ M 1) N)])

(define rounds
  0 Total -> Total
  N Total -> (let List (upto N (+ N 29))
               (rounds (- N 1) (+ Total (prolog? (reversed (receive List) [First | _]) (return First))))))

(output "~A~%" (rounds 60000 0))

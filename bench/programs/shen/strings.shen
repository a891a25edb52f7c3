(define words
  Count Count Text -> Text
  N Count Text -> (words (+ N 1) Count (@s Text "word " (str N) " aloud, ")))

(define vowel?
  "a" -> true
  "e" -> true
  "i" -> true
  "o" -> true
  "u" -> true
  _ -> false)

(define count-vowels
  "" Vowels -> Vowels
  (@s Letter Rest) Vowels -> (count-vowels Rest (if (vowel? Letter) (+ Vowels 1) Vowels)))

(define repeat
  0 Total -> Total
  Rounds Total -> (repeat (- Rounds 1) (+ Total (count-vowels (words 0 2000 "") 0))))

(output "~A~%" (repeat 1500 0))

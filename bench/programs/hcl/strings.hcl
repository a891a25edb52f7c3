(def count-vowels
  (# (words)
    (var text "")
    (times (i words) (set+ text (cat "word " i " aloud, ")))
    (var vowels 0)
    (for (letter text)
      (when (contains? "aeiou" letter) (++ vowels)))
    vowels))

(var total 0)
(times (_ 1500) (set+ total (count-vowels 2000)))
(console.log total)

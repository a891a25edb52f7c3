;; Edit this, and watch its JavaScript change.

(def make-account
  (# (owner)
    (var balance 0)
    {deposit (# (amount) (set balance (+ balance amount)))
     report (# () (format "~~ has ~~" [owner balance]))}))

(def account (make-account "Ada"))

(for (amount [10 25 7])
  (account.deposit amount))

(console.log (account.report))

;; A call in tail position is a loop.
(def gcd
  (# (a b)
    (if (=0 b) a (gcd b (% a b)))))

(console.log (gcd 1071 462))

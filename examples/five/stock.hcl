;; Hot Cocoa Lisp: prices from a store that answers with a promise.

(def prices {fig 0.35 plum 0.1})

(def price-of
  (# (item)
    (await (Promise.resolve (get prices item)))))

(export price-of)

;; Conway's game of life, on a board whose edges wrap around.

(def neighbours
  [[-1 -1] [-1 0] [-1 1] [0 -1] [0 1] [1 -1] [1 0] [1 1]])

(def parse
  (# (rows...)
    (rows.map (# (row) ((row.split "").map (# (cell) (= cell "#")))))))

(def alive?
  (# (board y x)
    (let (row (board.at (% y (size board))))
      (row.at (% x (size row))))))

(def survives?
  (# (board y x)
    (var crowd 0)
    (for (offset neighbours)
      (let ((dy dx) offset)
        (when (alive? board (+ y dy) (+ x dx))
          (++ crowd))))
    (or (= crowd 3) (and (= crowd 2) (alive? board y x)))))

(def next-generation
  (# (board)
    (board.map (# (row y) (row.map (# (_ x) (survives? board y x)))))))

(def show
  (# (board generation)
    (console.log (format "generation ~~" [generation]))
    (for (row board)
      (console.log ((row.map (# (cell) (if cell "#" "."))).join "")))))

(var board
  (parse ".#...."
         "..#..."
         "###..."
         "......"
         "......"))

(times (generation 5)
  (when (=0 (% generation 4))
    (show board generation))
  (set board (next-generation board)))

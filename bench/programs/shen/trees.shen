(define grow
  0 -> []
  Depth -> [(grow (- Depth 1)) | (grow (- Depth 1))])

(define nodes
  [] -> 0
  [Left | Right] -> (+ 1 (nodes Left) (nodes Right)))

(define repeat
  0 Total -> Total
  Rounds Total -> (repeat (- Rounds 1) (+ Total (nodes (grow 14)))))

(output "~A~%" (repeat 3000 0))

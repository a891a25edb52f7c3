(define across
  _ Size Size Total -> Total
  I J Size Total -> (across I (+ J 1) Size (js.% (+ Total (* I J)) 1000003)))

(define down
  Size Size Total -> Total
  I Size Total -> (down (+ I 1) Size (across I 0 Size Total)))

(output "~A~%" (down 0 11000 0))

//! Each language's indentation. A sample must come back from having none at all.

use polylisp_compiler::dialect_named;

use super::format::formatted;

#[track_caller]
fn restores(language: &str, sample: &str) {
    let flat: String = sample.lines().flat_map(|line| [line.trim_start(), "\n"]).collect();
    assert_eq!(formatted(dialect_named(language).unwrap(), &flat).unwrap(), sample);
}

#[test]
fn shen() {
    restores(
        "shen",
        r#"(package shapes [area]

(define area
  {shape -->
   number}
  [square S] -> (* S
                   S)
  \\ The long way round.
  [circle R]
    -> (let Square (* R R)
            Pi
              3.14
         (* Pi Square))
       where (> R 0)
  _ ->
    (cases false 1
           true 0))

(datatype shape
  S : number;
  ===========
  [square S] : shape;)

(defprolog path
  A B <-- (edge A C)
          (path C B);
  A A <--;)

(defcc <digits>
  D <digits>
    := [D | <digits>];
  <e> := [];)
)
"#,
    );
}

#[test]
fn dax() {
    restores(
        "dax",
        r#"(define-macro sign (x)
  `(if (< ,x 0)
       'minus
       (> ,x 0) 'plus
     'zero))

(define show (items)
  (let (a 1
        b '(one two
            three))
    (let total
        (+ a 2)
      (step item items
        (print (cat item
                    total))))))
"#,
    );
}

#[test]
fn hcl() {
    restores(
        "hcl",
        r#"(def describe
  (# (n)
    (let (half (/ n 2)
          table {
            one 1
          })
      (cond
        ((< n 0)
         (console.log "名前" (if (odd? n) 1
                                 2)
                      half))
        (true table
                .one)))))
"#,
    );
}

#[test]
fn pocket() {
    restores(
        "pocket",
        r#"(defn size [n]
  (case n
    ((== 0)
     "none")
    (:else (if (> n 9)
             (map #(+ %1
                      1)
                  [1
                   2])
             n))))
"#,
    );
}

#[test]
fn json() {
    restores(
        "json",
        r#"["defn", "fib", ["n"],
  ["if", [">", "n", 1],
    ["+", 1, 2]
    , {"a": 1,
       "b": [
         2
       ]}]]
"#,
    );
}

#[test]
fn strings_block_comments_and_runs_of_remarks_keep_their_shape() {
    let before = "(do \"a  \n   b\"\n   \\* one\n      two *\\\n  (f) \\\\ this\n      \\\\ goes on\n\n\n 1)\n";
    let after = "(do \"a  \n   b\"\n   \\* one\n      two *\\\n    (f) \\\\ this\n        \\\\ goes on\n\n\n    1)\n";
    assert_eq!(formatted(dialect_named("shen").unwrap(), before).unwrap(), after);
}

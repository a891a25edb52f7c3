//! A program does the same whether its calls return, wait for promises, or run out of stack.

use crate::programs::{Evaluator, Generator};
use crate::support::{ENGINES, Folder};

const PRELUDE: &str = r#"
(defun tick (Serial Value)
  (do (set ticks (cn (value ticks) (cn (str Serial) " "))) (give Serial Value)))
(defun fail (Serial) ((value refuse) Serial))
(defun sink (N Value) (if (= N 0) Value (hd (cons (sink (- N 1) Value) ()))))
(defun report (Job)
  (do (set ticks "")
      (let Result (trap-error (str (thaw Job)) (lambda E "error"))
        (js.log (cn (value ticks) Result)))))
(set later (js.eval "async (value) => value"))
(set throw (js.eval "() => { throw new Error('refused'); }"))
(set reject (js.eval "async () => { throw new Error('refused'); }"))
"#;

const RETURNS: &str = "(defun give (Serial Value) Value) (set refuse (value throw))";
const WAITS: &str =
    "(defun give (Serial Value) (hd ((value later) (cons Value ())))) (set refuse (value reject))";
/// Mixes the ways, so that resumed code also meets calls that just return.
const MIXES: &str = "
(defun give (Serial Value)
  (cond ((= 0 (js.% Serial 3)) (hd ((value later) (cons Value ()))))
        ((= 1 (js.% Serial 29)) (sink 2500 Value))
        (true Value)))
(set refuse (value throw))";

#[test]
fn waiting_changes_neither_results_nor_the_order_of_effects() {
    for seed in 1..=3 {
        let mut generator = Generator::new(seed);
        let mut program: Vec<String> = (0..8).map(|_| generator.define().to_string()).collect();
        let terms: Vec<_> = (0..100).map(|_| generator.expression()).collect();
        program.extend(terms.iter().map(|term| format!("(report (freeze {term}))")));
        let expected: Vec<String> =
            terms.iter().map(|term| Evaluator::line(&generator, term)).collect();
        assert!(expected.iter().filter(|line| !line.ends_with("error")).count() > 50);

        for way in [RETURNS, WAITS, MIXES] {
            let folder =
                Folder::with(&[("main.kl", &format!("{PRELUDE}{way}\n{}", program.join("\n")))]);
            let engine = ENGINES[seed as usize % 2];
            let output = folder.polylisp(&["run", "--engine", engine, "main.kl"]).success();
            assert_eq!(output.lines().count(), terms.len());
            for ((found, expected), term) in output.lines().zip(&expected).zip(&terms) {
                assert_eq!(found, expected, "seed {seed}, on {engine}, with {way}\n{term}");
            }
        }
    }
}

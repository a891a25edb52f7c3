\\ track and profile compile a function's KLambda again, with its body handed to an observer.

(define shen.observe
  Name Wrap -> (shen.redefine-observed (ps Name) Wrap))

(define shen.redefine-observed
  [defun Name Parameters Body] Wrap
    -> (eval-kl [defun Name Parameters (Wrap Parameters [freeze Body])]))

(define shen.cons-form
  [] -> []
  [X | Xs] -> [cons X (shen.cons-form Xs)])

(define track
  Name -> (do (shen.observe Name (/. Parameters Body
                                   [shen.traced Name (shen.cons-form Parameters) Body]))
              (set shen.*tracking* (adjoin Name (value shen.*tracking*)))
              Name))

(define untrack
  Name -> (do (if (element? Name (value shen.*tracking*)) (eval-kl (ps Name)) Name)
              (set shen.*tracking* (remove Name (value shen.*tracking*)))
              Name))

(define tracked -> (value shen.*tracking*))

(define shen.traced
  Name Inputs Body
    -> (let Depth (set shen.*call* (+ (value shen.*call*) 1))
            Margin (shen.spaces Depth)
            Shown (map (/. Input (make-string "~S, " (kl.js "$withValues" Input))) Inputs)
            Start (output "~%~A<~A> Inputs to ~A ~%~A" Margin Depth Name Margin)
            Result (shen.finally (freeze (do (map (/. Text (pr Text)) Shown)
                                             (pr " ==>")
                                             (shen.pause)
                                             (thaw Body)))
                                 (freeze (set shen.*call* (- Depth 1))))
         (do (output "~%~A<~A> Output from ~A ~%~A==> ~S" Margin Depth Name Margin Result)
             (shen.pause)
             Result)))

(define shen.spaces
  0 -> ""
  N -> (cn " " (shen.spaces (- N 1))))

\\ When stepping, waits for a line. A ^ in it abandons the computation.
(define shen.pause
  -> (if (shen.switch? step) (shen.skip-line (read-byte) false) (nl)))

(define shen.skip-line
  Byte Abandon? -> (if Abandon? (simple-error "aborted") 0) where (or (= Byte 10) (= Byte -1))
  Byte Abandon? -> (shen.skip-line (read-byte) (or Abandon? (= Byte 94))))

(define profile
  Name -> (do (shen.observe Name (/. Parameters Body [shen.timed Name Body])) Name))

(define unprofile
  Name -> (shen.announce (eval-kl (ps Name))))

(define profile-results
  Name -> (let Seconds (shen.seconds-in Name)
            (do (put Name shen.profile 0) (@p Name Seconds))))

(define shen.seconds-in
  Name -> (trap-error (get Name shen.profile) (/. E 0)))

\\ Only the outermost call is timed, so recursion is not counted twice.
(define shen.timed
  Name Body -> (thaw Body) where (element? Name (value shen.*timing*))
  Name Body -> (let Start (get-time run)
                    Outer (value shen.*timing*)
                    Inner (set shen.*timing* [Name | Outer])
                 (shen.finally Body
                               (freeze (do (set shen.*timing* Outer)
                                           (put Name shen.profile
                                                (+ (shen.seconds-in Name)
                                                   (- (get-time run) Start))))))))

\\ The system functions that call other functions, or that are clearest in Shen.

(define map
  _ [] -> []
  F [X | Xs] -> [(F X) | (map F Xs)]
  _ Other -> (shen.not-a-list Other))

(define mapcan
  _ [] -> []
  F [X | Xs] -> (append (F X) (mapcan F Xs))
  _ Other -> (shen.not-a-list Other))

(define shen.for-each
  F List -> (do (map F List) true))

(define shen.not-a-list
  Value -> (kl.js "$length" Value))

(define fix
  F X -> (let Next (F X) (if (= X Next) Next (fix F Next))))

(define fail-if
  Test X -> (if (Test X) (fail) X))

(define subst
  New Old Old -> New
  New Old [X | Y] -> [(subst New Old X) | (subst New Old Y)]
  _ _ Atom -> Atom)

(define occurrences
  X X -> 1
  X [Y | Z] -> (+ (occurrences X Y) (occurrences X Z))
  _ _ -> 0)

(define ==
  X Y -> (= X Y))

(define function
  Name -> (fn Name))

\\ These forms have signatures, so typed code may pass them to `fn`.
(define freeze
  X -> (freeze X))

(define trap-error
  X _ -> X)

(define abort
  -> (simple-error ""))

(define shen.finally
  Body Afterwards -> (let Result (trap-error (thaw Body)
                                             (/. E (do (thaw Afterwards) (shen.rethrow E))))
                       (do (thaw Afterwards) Result)))

(define shen.dict-fold
  F Dictionary Start -> (shen.fold-keys F Dictionary (shen.dict-keys Dictionary) Start))

(define shen.fold-keys
  _ _ [] Result -> Result
  F Dictionary [Key | Keys] Result
    -> (shen.fold-keys F Dictionary Keys (F Key (shen.<-dict Dictionary Key) Result)))

(define shen.dict-values
  Dictionary -> (map (shen.<-dict Dictionary) (shen.dict-keys Dictionary)))

\\ Grammars

(define compile
  Grammar Input -> (shen.whole-parse (Grammar Input)))

(define shen.whole-parse
  [[] Result] -> Result
  [Rest _] -> (error "syntax error here: ~R" Rest)
  _ -> (simple-error "parse failure"))

(define <e>
  Input -> (shen.parsed Input []))

(define <!>
  Input -> (shen.parsed [] Input))

(define <end>
  [] -> (shen.parsed [] [])
  _ -> (fail))

(define shen.parse-failure?
  Parse -> (= Parse (fail)))

\\ Output

(define print
  X -> (do (output "~S" X) X))

(define nl
  N -> (if (> N 0) (do (output "~%") (nl (- N 1))) 0))

(define write-to-file
  File X -> (let Text (if (string? X) X (make-string "~S" X))
                 Stream (open File out)
              (do (pr Text Stream) (close Stream) X)))

(define cd
  Path -> (set *home-directory* (if (= Path "") "" (make-string "~A/" Path))))

(define absolute
  Path -> (set shen.*absolute* [Path | (value shen.*absolute*)]))

(define unabsolute
  Path -> (set shen.*absolute* (remove Path (value shen.*absolute*))))

(define y-or-n?
  Question -> (do (output "~A (y/n) " (shen.proc-nl Question))
                  (let Answer (shen.read-text (stinput) false)
                    (cases (= Answer "y") true
                           (= Answer "n") false
                           true (do (output "please answer y or n~%") (y-or-n? Question))))))

\\ Switches and facts

(define tc Sign -> (shen.set-switch tc Sign))

(define tc? -> (shen.switch? tc))

(define optimise Sign -> (shen.set-switch optimise Sign))

(define optimise? -> (shen.switch? optimise))

(define factorise Sign -> (shen.set-switch factorise Sign))

(define factorise? -> (shen.switch? factorise))

(define step Sign -> (shen.set-switch step Sign))

(define hush Sign -> (set *hush* (kl.test "$isPlusSign" Sign)))

(define hush? -> (value *hush*))

(define version -> (value *version*))

(define language -> (value *language*))

(define implementation -> (value *implementation*))

(define release -> (value *release*))

(define os -> (value *os*))

(define port -> (value *port*))

(define porters -> (value *porters*))

(define it -> (value shen.*it*))

(define userdefs -> (value shen.*userdefs*))

(define update-lambda-table
  Name _ -> Name)

(define external
  shen -> (shen.system-names)
  Package -> (shen.package-names Package external))

(define internal
  Package -> (shen.package-names Package internal))

(define in-package
  Package -> (do (internal Package) (set shen.*package* Package)))

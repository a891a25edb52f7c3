\\ Reading, macros, eval and load. What only some programs need is called through shen.later, so
\\ that the compiler supplies it at its first use.

(define shen.later
  Name -> (fn Name))

(define eval
  Form -> (shen.evaluate (if (shen.macros?) ((shen.later macroexpand) Form) Form)))

(define shen.evaluate
  Form -> (if (cons? Form) (shen.run-expanded [Form] none) Form))

(define load
  File -> (let Start (get-time run)
               Checks (tc?)
            (do (shen.run-source (shen.file-source File) each Checks)
                (output "~%run time: ~A secs~%" (- (get-time run) Start))
                (if Checks (output "~%typechecked in ~A inferences~%" (shen.later inferences)) "")
                loaded)))

(define shen.script
  Offset Checks -> (do (if Checks (tc +) false)
                       (shen.run-source (shen.known-source Offset) none Checks)))

\\ Echo says which values are printed: each, last or none.
(define shen.run-source
  Source Echo Checks
    -> (let Code (if (or Checks (shen.macros?))
                     (shen.prepare-program Source)
                     (shen.compile-source Source Echo))
         (if (or (cons? Code) (empty? Code))
             ((shen.later shen.run-prepared) Code Echo Checks)
             (shen.run-compiled Code))))

(define shen.run-prepared
  Forms Echo true -> ((shen.later shen.run-checked) (shen.expand-forms Forms) Echo)
  Forms Echo false -> (shen.run-expanded (shen.expand-forms Forms) Echo))

(define shen.echo
  Value -> (output "~S~%" Value))

\\ Type checking

(define shen.run-checked
  Forms Echo -> (let Assumed (shen.assume-signatures Forms)
                     StandIns (shen.place-stand-ins Forms)
                  (trap-error (shen.check-and-run Forms Echo)
                              (/. E (do (shen.withdraw-signatures Assumed)
                                        (shen.remove-stand-ins StandIns)
                                        (shen.rethrow E))))))

(define shen.check-and-run
  [] _ -> []
  [Form : Stated | Forms] Echo
    -> (let Type (shen.check-form Form Stated)
            Value (shen.evaluate Form)
            Shown? (or (= Echo each) (and (= Echo last) (empty? Forms)))
         (do (if Shown? (output "~S : ~R~%" Value Type) "")
             (shen.check-and-run Forms Echo)))
  [Form | Forms] Echo -> (shen.check-and-run [Form : (protect Any) | Forms] Echo))

\\ Checks a form of a file that is not to run. Only what later types may depend on takes effect.
(define shen.check-ahead
  Form Stated Loan -> (do (shen.reset-inferences)
                          (shen.check-form Form Stated)
                          (if (shen.declaration? Form) (shen.evaluate Form) (shen.lend Form Loan))))

(define shen.declaration?
  [Head | _] -> (element? Head [defun load cd tc destroy specialise maxinferences include
                                include-all-but preclude preclude-all-but enable-type-theory])
  _ -> false)

\\ The REPL

(define shen.enter
  Source Echo true -> (trap-error (shen.enter Source Echo false) (fn shen.offer-to-track))
  Source Echo false -> (do (if (tc?) (shen.later shen.reset-inferences) 0)
                           (shen.enter-package (value shen.*package*) Source Echo)))

(define shen.enter-package
  null Source Echo -> (shen.run-source Source Echo (tc?))
  Package Source Echo
    -> (let Forms (shen.unpack Package (external Package) (shen.read-source Source))
         ((shen.later shen.run-prepared) Forms Echo (tc?))))

(define shen.offer-to-track
  E -> (let Name (shen.partial-function E)
         (do (if (and (symbol? Name)
                      (not (element? Name (value shen.*tracking*)))
                      (y-or-n? (make-string "partial function ~A; track it?" Name)))
                 ((shen.later track) Name)
                 [])
             (shen.rethrow E))))

\\ Macros

(define shen.record-macro
  Name -> (let Entry [Name | (fn Name)]
               Old (assoc Name (value *macros*))
               New (if (empty? Old)
                       (append (value *macros*) [Entry])
                       (map (/. Other (if (= Other Old) Entry Other)) (value *macros*)))
            (do (set *macros* New) Name)))

(define undefmacro
  Name -> (do (set *macros* (remove (assoc Name (value *macros*)) (value *macros*))) Name))

(define macroexpand
  Form -> (shen.expand-prepared (shen.expand-built-in Form)))

(define shen.expand-prepared
  Form -> (shen.try-macros (shen.act Form) (value *macros*) []))

\\ Each macro in turn sees the whole form, and any change starts again from the built-in ones.
(define shen.try-macros
  Form [] _ -> Form
  Form [[shen.macros | _] | Macros] Fuel -> (shen.try-macros Form Macros Fuel)
  Form [[Name | Macro] | Macros] Fuel
    -> (let New (trap-error (shen.walk Macro (shen.start-walk Form))
                            (/. E (shen.blame-macro E Name)))
         (if (= New Form)
             (shen.try-macros Form Macros Fuel)
             (let Left (shen.burn Fuel Name Form New)
               (shen.try-macros (shen.act (shen.expand-built-in New)) (value *macros*) Left))))
  _ Macros _ -> (error "*macros* must hold pairs of a name and a function, not ~S" Macros))

(define shen.walk
  F Form -> (let Rebuilt (shen.rebuild Form (shen.walk-items F Form))
              (shen.place-like (F Rebuilt) Rebuilt))
            where (cons? Form)
  F Atom -> (F Atom))

(define shen.walk-items
  F [Item | Items] -> [(shen.walk F Item) | (shen.walk-items F Items)]
  _ End -> End)

\\ Runs the definitions that take effect as they are read.
(define shen.act
  Form -> (if (shen.mentions? shen.now Form) (shen.walk (fn shen.act-on) Form) Form))

(define shen.act-on
  [shen.now Code] -> (shen.evaluate (shen.note-act (shen.try-macros Code (value *macros*) [])))
  Form -> Form)

(define shen.expand-source
  Source -> (shen.expand-forms (shen.prepare-source Source)))

\\ A file's macros may call the functions above their use, which are lent to them meanwhile.
(define shen.expand-forms
  Forms -> (let Loan (shen.open-loan Forms)
             (shen.finally (freeze (shen.expand-each Forms [] Loan))
                           (freeze (shen.close-loan Loan)))))

(define shen.expand-each
  [] Done _ -> (reverse Done)
  [Form | Forms] Done Loan
    -> (let Step (shen.expand-one Form Loan)
         (shen.expand-each (append (fst Step) Forms) (append (snd Step) Done) Loan)))

\\ Gives the forms that have yet to be expanded in this one's place, and the form if it is done.
(define shen.expand-one
  [shen.package Name External Internal] _
    -> (do (shen.note-act [shen.package Name External Internal])
           (shen.record-package Name External Internal)
           (@p [] []))
  [package Name External | Body] _ -> (@p (shen.unpack Name (eval External) Body) [])
  Form Loan -> (shen.keep-form (shen.expand-prepared Form) Loan))

(define shen.keep-form
  [package Name External | Body] _ -> (@p [[package Name External | Body]] [])
  Form Loan -> (@p [] [(shen.lend Form Loan)]))

\\ Reading

(define read-from-string-unprocessed
  Text -> (shen.read-source (shen.text-source Text)))

(define read-from-string
  Text -> (shen.read-code (shen.text-source Text)))

(define read-file
  File -> (shen.read-code (shen.file-source File)))

(define shen.read-code
  Source -> (let Forms (shen.expand-source Source)
                 Defined (mapcan (fn shen.defined-name) Forms)
              (map (shen.curry-unknown Defined) Forms)))

(define shen.defined-name
  [define Name | _] -> [Name]
  [defun Name | _] -> [Name]
  _ -> [])

\\ Shen's reader gives (f a b) as (((fn f) a) b) if it knows no function f.
(define shen.curry-unknown
  Defined [define Name { | Rest] -> [define Name { | (shen.curry-after-signature Defined Rest)]
  Defined [type X Type] -> [type (shen.curry-unknown Defined X) Type]
  Defined [cond | Clauses] -> [cond | (map (shen.curry-items Defined) Clauses)]
  _ [Head | Rest] -> [Head | Rest] where (element? Head [defun input+ foreign])
  Defined [Name X | Xs] -> (shen.apply-singly [fn Name] (shen.curry-items Defined [X | Xs]))
                           where (shen.unknown? Name Defined)
  Defined Form -> (shen.rebuild Form (shen.curry-items Defined Form)) where (cons? Form)
  _ Atom -> Atom)

(define shen.curry-items
  _ End -> End where (not (cons? End))
  Defined [Item | Items] -> [(shen.curry-unknown Defined Item) | (shen.curry-items Defined Items)])

(define shen.curry-after-signature
  Defined [} | Rules] -> [} | (shen.curry-items Defined Rules)]
  Defined [Type | Rest] -> [Type | (shen.curry-after-signature Defined Rest)]
  _ End -> End)

(define shen.apply-singly
  F [] -> F
  F [X | Xs] -> (shen.apply-singly [F X] Xs))

(define shen.unknown?
  Name Defined -> (and (symbol? Name)
                       (not (variable? Name))
                       (not (element? Name [define let lambda freeze trap-error if and or do
                                            package]))
                       (not (shen.prefix? "kl." (str Name)))
                       (not (element? Name Defined))
                       (= (arity Name) -1)))

(define shen.read-forms
  Stream Line? -> (let Forms (read-from-string (set shen.*it* (shen.read-text Stream Line?)))
                    (if (empty? Forms) (shen.read-forms Stream Line?) Forms)))

(define read
  Stream -> (hd (shen.read-forms Stream false)))

(define lineread
  Stream -> (shen.read-forms Stream true))

(define input
  Stream -> (shen.evaluate (read Stream)))

\\ A type variable would let any value pass for one of any type.
(define shen.polytype?
  [Part | Parts] -> (or (shen.polytype? Part) (shen.polytype? Parts))
  Type -> (variable? Type))

(define input+
  Type _ -> (error "input+ expects a monotype: not ~R" Type) where (shen.polytype? Type)
  Type Stream -> (let Form (read Stream)
                   (if (= false ((shen.later shen.typecheck) Form Type))
                       (error "type error: ~R is not of type ~R" Form Type)
                       (shen.evaluate Form))))

(define bootstrap
  File -> (let Code (shen.translate (shen.expand-source (shen.file-source File)))
               Target (shen.kernel-file-name File)
            (do (write-to-file Target Code) Target)))

(define shen.kernel-file-name
  "" -> ".kl"
  ".shen" -> ".kl"
  (@s Character Rest) -> (@s Character (shen.kernel-file-name Rest)))

\\ The launcher. Its steps are entries, so they have signatures in case an earlier one ran (tc +).

(define shen.eval-text
  Text -> (shen.eval-all (shen.expand-source (shen.text-source Text))))

(define shen.eval-all
  [] -> (simple-error "there is no expression to evaluate")
  Forms -> (shen.run-expanded Forms none))

(define shen.eval-step
  Text -> (do (kl.js "$printLines" (make-string "~A~%" (shen.eval-text Text))) Text))

(define shen.set-step
  Key Text -> (do (set (shen.eval-text Key) (shen.eval-text Text)) Text))

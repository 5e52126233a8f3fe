(* §4: simple types. An environment lists the types of 1, 2, and so on. *)
System L1;
Explain nil ⊢ λK. λK → L. 1 2;

(* In S1 an environment is also the "type" of a substitution. The body of a closure is typed in the
   environment of its substitution. *)
System S1;
Infer K, nil ⊢ 1:K · id;
Explain K, nil ⊢ 1[1:K · id];

(* `let` is such a closure. *)
Infer k : K, nil ⊢ let twice:(K → K) → K → K = λf:K → K. λx:K. f (f x) in twice (λx:K. x) k;

(* Lemma 4.4: σ keeps the type. *)
Check K, nil ⊢ (λL. 2)[1:K · id] : L → K;
Sigma (λL. 2)[1:K · id];
Check K, nil ⊢ λL. 2 : L → K;

(* S1 is not complete. It refuses this term for the sake of an entry that σ throws away ... *)
Fail Infer K, nil ⊢ 1[1:K · (1 1):K · id];
Sigma 1[1:K · (1 1):K · id];

(* ... though its σ normal form has a type. *)
System L1;
Infer K, nil ⊢ 1;

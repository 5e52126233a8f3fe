(* §3.2: Beta and σ are confluent on closed terms, but not on terms with metavariables.
   `Redexes` numbers the steps that a term can take, and `Step` takes one: by default, the first. *)
System untyped;

(* One way: Beta first. *)
Redexes ((λ ?a) ?b)[?u];
Step 2; Step; Step; Step;

(* The other way: App first. It ends in ?u ∘ id where the first has ?u. *)
Redexes ((λ ?a) ?b)[?u];
Step 1; Step; Step; Step; Step; Step; Step; Step;

(* IdR, one of the four extra rules, joins the two. *)
Set ExtraRules;
Step;
Unset ExtraRules;

(* For a closed substitution, such as ↑, σ needs no help. *)
Sigma ?a[?b[↑] · (↑ ∘ id)];

(* VarShift is different: σ does not prove even its closed instance. *)
Sigma 1 · ↑;
Set ExtraRules;
Sigma 1 · ↑;

(* §3.3: two calculi with names. A careless substitution would turn (λx. λy. x) y into λy. y. *)

(* The first renames the binder that a substitution goes under. *)
System named;
Trace normal (λx. λy. x) y;
Normalize (λx. λy. x) y;

(* Its further equations are no rewrite system: Comm and Alpha undo themselves for ever. *)
Set ExtraRules;
Redexes x[(a/x) · (b/y) · id];
Unset ExtraRules;

(* The second keeps the name. y[↑] is the y that lies beyond the nearest binder. *)
System named-shift;
Normalize (λx. λy. x) y;

(* Without the shift in its rule Abs, y is captured: that is dynamic binding. *)
Set Dynamic;
Normalize (λx. λy. x) y;

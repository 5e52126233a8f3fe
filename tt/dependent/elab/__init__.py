"""The elaborator: fills in what the user left out. It is not trusted, as the kernel checks again.

Read `holes.py`, `elaborate.py`, `unify.py` and `pattern.py`, in that order. Its words:

    hole      an unknown term ?m, which may use the variables of the context where it was made
    flexible  said of a term whose head is an unsolved hole; any other is rigid
    pattern   a flexible term ?m[σ] x y in which σ and the arguments are distinct variables
    prune     to replace a hole by one that may use fewer variables
    ground    free of holes
"""

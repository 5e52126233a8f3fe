"""The elaborator: fills in what the user left out. It is not trusted, as the kernel checks again.

Read `metas.py`, `elaborate.py`, `unify.py` and `pattern.py`, in that order. `elaboration.py` puts
them together for one command. For `match`, read `matching.py`, `case_tree.py`, `split.py` and
`motive.py`; and for `fix`, `recursion.py`. Their words:

    hole          what the user writes for a term that is to be inferred: `_` or `?goal`
    metavariable  the unknown term ?m that is made for a hole or an implicit argument; "meta"
    constraint    what a typing rule asks: that the type found fits the type expected
    equation      two terms that are to be made equal; a constraint comes down to these
    flexible      said of a term whose head is an unsolved metavariable
    rigid         said of a term whose head neither reduction nor a solution can change
    pattern       a flexible term ?m[σ] x y in which σ and the arguments are distinct variables
    prune         to solve a metavariable by a new one that may use fewer variables
    ground        free of metavariables
    subject       a term that is taken apart by `match`
    motive        the type of a `match`, as a function of its subject and of the subject's indices
    zonk          to replace each solved metavariable by its solution
"""

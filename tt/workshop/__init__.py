"""The plain checker, and what a course needs to set it as an assignment.

plain.py     Bauer's checker, whole. Start here.
named.py     the syntax with names, which the parser gives it
running/     runs that file, or a student's copy of it, for `tt check` and the toplevel
stages/      `tt workshop new` and `tt workshop test`
judging/     `tt workshop judge`: tests a checker in any language, by its exit status
programs/    random programs for those tests, and how a failing one is made small
grading/     `tt grade`: marks proofs
"""

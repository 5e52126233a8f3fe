"""The plain checker, and what a course needs to set it as an assignment.

plain.py     Bauer's checker, whole. Start here.
named.py     the syntax with names that it is given, and the errors that it may raise
running/     runs that file, or a student's copy of it, in `tt check` and the toplevel
stages/      `tt workshop test`: tests a student's copy, a few functions at a time
judging/     `tt workshop judge`: tests a checker in any language, by its exit status
grading/     `tt grade`: marks proofs
"""

"""`tt workshop judge`: tests a checker that is written in any language, by its exit status.

graded.py    small programs, good and bad, from easy to hard
command.py   runs the student's command on one program
values.py    finds the answer to `Eval` in what that printed
judge.py     goes through those programs and then random ones, up to the first disagreement
"""

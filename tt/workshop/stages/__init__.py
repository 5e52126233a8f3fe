"""The workshop: a copy of the plain checker with blanks in it, and the tests of each stage.

table.py        the stages, and the functions that each asks for
skeleton.py     `plain.py` with the bodies of those functions taken out
examples.py     the worked examples; properties.py makes more cases at random
trial.py        makes one call of the student's checker and of ours
agreement.py    decides whether the two outcomes agree
slips.py        the classic mistakes, and how they are recognized
failure.py      describes a call that went wrong
run.py          tests one stage; supervisor.py does that in a process of its own
"""

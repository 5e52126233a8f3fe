"""`tt grade`: gives a point for each unfinished declaration of an exercise that an answer proves.

The exercise and the answer are checked apart, so each has constants of its own. The grader finds
the answer's counterpart of each constant that a statement mentions, writes the exercise's statement
with those, and has the kernel check the answer's proof against it. No text is ever compared.

    marks.py          what comes of grading
    running.py        runs a file, with a time limit for each command
    exercise.py       finds the problems of an exercise
    submission.py     runs an answer, and keeps what went wrong in it
    counterparts.py   takes the exercise's constants to the answer's
    marking.py        decides each point. Start here.
    report.py         writes the marks as text, as JSON and for Gradescope
    spreadsheet.py    writes them as CSV
"""

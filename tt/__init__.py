"""A checker for dependent type theory, by explicit substitutions.

The names below are the public API, described in docs/api.md. All other modules are there to be
read and changed, and may differ from one release to the next.
"""

from tt.results import (
    Assumptions,
    Checked,
    Configured,
    ContextListing,
    Declared,
    Derivation,
    Derived,
    Diagnostic,
    Entry,
    Evaluated,
    Goal,
    Help,
    Judged,
    Location,
    MachineStep,
    Mark,
    Marked,
    Measured,
    Printed,
    Quit,
    Reduced,
    Refused,
    Report,
    Result,
    Skipped,
    Staged,
    Step,
    Traced,
    Transition,
    Undone,
)
from tt.session import Session, check_file, check_text
from tt.support.source import UnreadableInput

__version__ = "0.1.0"

__all__ = [
    "Assumptions",
    "Checked",
    "Configured",
    "ContextListing",
    "Declared",
    "Derivation",
    "Derived",
    "Diagnostic",
    "Entry",
    "Evaluated",
    "Goal",
    "Help",
    "Judged",
    "Location",
    "MachineStep",
    "Mark",
    "Marked",
    "Measured",
    "Printed",
    "Quit",
    "Reduced",
    "Refused",
    "Report",
    "Result",
    "Session",
    "Skipped",
    "Staged",
    "Step",
    "Traced",
    "Transition",
    "Undone",
    "UnreadableInput",
    "check_file",
    "check_text",
]

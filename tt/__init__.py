"""A checker for dependent type theory, by explicit substitutions.

The names below are the public API, described in docs/api.md. All other modules are there to be
read and changed, and may differ from one release to the next.
"""

from tt.results import (
    Checked,
    ContextListing,
    Declared,
    Diagnostic,
    Entry,
    Evaluated,
    Help,
    Location,
    Quit,
    Report,
    Result,
    Skipped,
    Undone,
)
from tt.session import Session, check_file, check_text
from tt.source import UnreadableInput

__version__ = "0.1.0"

__all__ = [
    "Checked",
    "ContextListing",
    "Declared",
    "Diagnostic",
    "Entry",
    "Evaluated",
    "Help",
    "Location",
    "Quit",
    "Report",
    "Result",
    "Session",
    "Skipped",
    "Undone",
    "UnreadableInput",
    "check_file",
    "check_text",
]

"""Puts refusals into words. The kernel's and the elaborator's errors carry only terms."""

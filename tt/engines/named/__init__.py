"""Casper Bach Poulsen, "Renamingless Capture-Avoiding Substitution, Intrinsically Scoped"."""

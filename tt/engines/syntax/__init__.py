"""The `.lam` language: from text to terms, and back."""

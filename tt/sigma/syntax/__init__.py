"""The `.ls` language: from text to the terms of `tt.sigma.terms`, and back."""

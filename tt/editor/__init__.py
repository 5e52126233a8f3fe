"""`tt lsp`: presents the results of `document.py` to an editor. It needs pygls."""

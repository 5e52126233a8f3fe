"""`Explain`, `Trace` and `Stages`. They decide nothing: they record what the checker does."""

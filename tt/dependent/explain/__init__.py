"""`Explain`, `Trace` and `Stages`. They hold no rules: they watch the kernel, and write it down."""

"""The command line and the toplevel. They present a session's results, and check nothing."""

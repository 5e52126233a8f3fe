"""Draws derivations and traces."""

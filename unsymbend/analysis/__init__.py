"""Solving beams: load cases, combinations, moving loads, limit checks and sizing."""

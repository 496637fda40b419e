"""Supports, loads and the coupled solve for v and w.

The two planes are the last axis of an array: 0 is the x-y plane (v, Mz, Vy), 1 the x-z plane
(w, My, Vz).
"""

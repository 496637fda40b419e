"""Stress on a section and along a beam, the neutral axis, and their extremes."""

"""Outlines of lines and circular arcs. A point (y, z) is the complex number y + iz."""

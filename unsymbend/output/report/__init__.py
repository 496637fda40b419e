"""The calculation report: one HTML page that shows its working."""

from .page import render

__all__ = ["render"]

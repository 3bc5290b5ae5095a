"""The figures of the report, one at a time.

Each function draws on the matplotlib axes `ax`, or on a new pyplot figure without one, and returns the axes.
"""

from ._curves import consistency, convergence, history, pdfs
from ._maps import field, windows

__all__ = ["consistency", "convergence", "field", "history", "pdfs", "windows"]

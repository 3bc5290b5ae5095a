"""Figures and a report for the output of `cesaro run` and `cesaro study`."""

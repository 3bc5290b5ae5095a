"""The report of `cesaro converge`."""

from __future__ import annotations

import math

from .. import plot
from .._errors import Errors
from . import words
from .grids import curve_grid
from .page import Page


def describe_errors(page: Page, result: Errors) -> None:
    page.title = f"{result.settings.get('problem')}: errors at t = {result.time:.6g}"
    page.notice("Cautions", result.cautions)
    if not result.finished:
        page.notice("The table is not finished", [words.RESUME_ERRORS])
    page.paragraph(words.ERRORS)
    rows = []
    for row in result._rows():
        norms = [f"{row[name]:.3e}" for name in ("l1", "l2", "max")]
        rate = f"{row['rate']:.2f}" if math.isfinite(row["rate"]) else ""
        if row.get("note") == "rounding":
            rate = "none: rounding"
        rows.append([row["flux"], row["order"], row["cells"], *norms, rate, f"{row['seconds']:.3g}"])
    page.table(["flux", "order", "cells", "L¹", "L²", "greatest", "rate", "seconds"], rows)
    if any(row.get("note") == "rounding" for row in result._rows()):
        page.paragraph(words.ROUNDING)
    if rows:
        figure = curve_grid(lambda against, axes: plot.errors(result, against, ax=axes), ["cells", "seconds"])
        page.figure("errors", figure, "The error against the mesh, and against the time that it took.")
    page.settings({"value": result.settings})

"""Structure functions, and the power laws that fit them."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .._basics import Array, InputError
from .._family import Family
from .._study import Study
from ._sources import shown_members
from ._style import given_or_new, labelled_lines, line_style, literal, marker_style, use_log_scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes

QUANTITIES = ("density", "velocity")
POWERS = (1, 2, 3)
FITTED_CELLS = 8  # as in the C++ library


@dataclass
class StructureFunction:
    cells: Array
    values: Array
    refinement: float
    """The member's cells to one of the study's grid."""

    def fit(self, longest: int) -> tuple[float, float]:
        """The exponent and the constant, by least squares on the logarithms."""
        cells, values = self.cells[self.cells <= longest], self.values[self.cells <= longest]
        if len(cells) < 2 or not np.all((values > 0) & np.isfinite(values)):
            return math.nan, math.nan
        slope, intercept = np.polyfit(np.log(cells), np.log(values), 1)
        return float(slope), math.exp(intercept)


def functions_of(family: Family) -> dict[tuple[str, float], dict[str, StructureFunction]]:
    """By quantity and power, and then by the member's label."""
    points: dict[tuple[str, float, str], list[tuple[float, float]]] = {}
    for row in family._rows("structure_functions", "member", "quantity", "p", "cells", "value"):
        points.setdefault((row["quantity"], row["p"], row["member"]), []).append((row["cells"], row["value"]))
    functions: dict[tuple[str, float], dict[str, StructureFunction]] = {}
    for (quantity, p, label), pairs in points.items():
        cells, values = np.array(sorted(pairs)).T
        mesh = re.fullmatch("mesh_([1-9][0-9]*)", label)
        refinement = int(mesh[1]) / family._cells("x") if mesh else 1
        functions.setdefault((quantity, p), {})[label] = StructureFunction(cells, values, refinement)
    return functions


def structure_functions(source: Study | Family, quantity: str = "velocity", p: int = 2, *, ax: Axes | None = None,
                        fitted_cells: int = FITTED_CELLS) -> Axes:
    """Sₚ(h) of the `density` or the `velocity`, for each member of one family, or for the last of each of several.

    The lines are power laws, fitted by least squares on the logarithms over h = 1 … `fitted_cells` of a member's cells.
    """
    if quantity not in QUANTITIES or p not in POWERS:
        raise InputError(f"structure functions are of density or velocity with p = 1, 2 or 3, not of {quantity!r} "
                         f"with p = {p!r}")
    if fitted_cells < 2:
        raise InputError(f"fitted_cells must be at least 2, not {fitted_cells}")
    shown = shown_members(source, lambda family: functions_of(family).get((quantity, p), {}))
    if not shown:
        raise InputError("there are no structure functions to draw: the study ran without --structure-functions")

    ax = given_or_new(ax)
    is_positive = any(np.any(function.values > 0) for _, function in shown)
    for index, (title, function) in enumerate(shown, labelled_lines(ax)):
        exponent, constant = function.fit(fitted_cells)
        if not math.isnan(exponent):
            fitted = function.cells[function.cells <= fitted_cells]
            ax.plot(fitted / function.refinement, constant * fitted**exponent, **line_style(index))
        label = literal(title) + ("" if math.isnan(exponent) else f": $h^{{{exponent:.2f}}}$")
        values = np.where(function.values > 0, function.values, np.nan) if is_positive else function.values
        points = {**marker_style(index), "linestyle": "none", "markersize": 4}
        ax.plot(function.cells / function.refinement, values, label=label, **points)
    if is_positive:
        use_log_scale(ax)
    is_refined = any(function.refinement != 1 for _, function in shown)
    ax.set_xscale("log", base=2)
    ax.xaxis.set_major_formatter("{x:g}")
    ax.set_xlabel("h, in cells of the coarsest mesh" if is_refined else "h, in cells")
    ax.set_ylabel(f"$S_{p:g}$ of the {quantity}")
    ax.legend(fontsize="small")
    return ax

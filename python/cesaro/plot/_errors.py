"""Errors against an exact solution."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._basics import InputError
from .._errors import Errors
from ._style import given_or_new, labelled_lines, literal, marker_style, use_log_scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ABSCISSAE = {"cells": "cells along x", "seconds": "seconds"}
NORMS = {"l1": "$L^1$", "l2": "$L^2$", "max": "greatest"}


def errors(source: Errors, against: str = "cells", norm: str = "l1", *, ax: Axes | None = None) -> Axes:
    """The density's error in the norm `l1`, `l2` or `max`, against `cells` or `seconds`, for each scheme."""
    if not isinstance(source, Errors):
        raise TypeError(f"errors takes the result of cesaro converge, not {source!r}")
    if against not in ABSCISSAE or norm not in NORMS:
        raise InputError(f"errors draws one of {', '.join(NORMS)} against {' or '.join(ABSCISSAE)}")
    schemes: dict[str, list[dict[str, Any]]] = {}
    for row in source._rows():
        kind = ", hybrid" if "hybrid" in source.settings and row["order"] >= 5 else ""
        schemes.setdefault(f"{row['flux']}, order {row['order']:g}{kind}", []).append(row)

    ax = given_or_new(ax)
    for index, (name, rows) in enumerate(schemes.items(), labelled_lines(ax)):
        ax.plot([row[against] for row in rows], [row[norm] for row in rows], label=literal(name), **marker_style(index))
    if any(row[norm] > 0 for row in source._rows()):
        use_log_scale(ax)
    ax.set(xscale="log", xlabel=ABSCISSAE[against], ylabel=f"{NORMS[norm]} error of the density")
    if against == "cells":
        meshes = sorted({row["cells"] for row in source._rows()})
        ax.set_xticks(meshes, [f"{mesh:g}" for mesh in meshes])
        ax.set_xticks([], minor=True)
    ax.legend()
    return ax

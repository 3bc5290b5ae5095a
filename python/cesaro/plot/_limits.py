"""The range over which a field is drawn."""

from __future__ import annotations

from typing import Sequence

import numpy as np

from .._basics import InputError
from .._fields import Fields

ROUNDING = 1e-12

Limits = tuple[float, float]


def shared_limits(shown: Sequence[tuple[Fields, str]]) -> Limits:
    """Of several states, each with the name of its field."""
    least, greatest = np.inf, -np.inf
    for state, name in shown:
        values = state[name]
        finite = values[np.isfinite(values)]
        if finite.size == 0:
            raise InputError(f"{state.path} has no finite value of '{name}'")
        least = min(least, float(finite.min()))
        greatest = max(greatest, float(finite.max()))
    first, name = shown[0]
    return beyond_rounding(least, greatest, first._typical_size(name))


def beyond_rounding(least: float, greatest: float, typical: float = 0) -> Limits:
    """A range that is only rounding is widened, so that noise does not look like structure.

    Every size here is relative to the data, for the picture to be the same in any units.
    """
    size = max(abs(least), abs(greatest))
    if greatest - least > ROUNDING * max(size, 0.01 * typical):
        return least, greatest
    margin = 0.01 * (max(size, typical) or 1)
    return least - margin, greatest + margin

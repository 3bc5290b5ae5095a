"""The range over which a field is drawn."""

from __future__ import annotations

from typing import Sequence

import numpy as np

from .._basics import InputError
from .._fields import Fields

ROUNDING = 1e-12

Limits = tuple[float, float]


def shared_limits(states: Sequence[Fields], name: str) -> Limits:
    """A range that is only rounding is widened, so that noise does not look like structure.

    Every size here is relative to the data, for the picture to be the same in any units.
    """
    least, greatest = np.inf, -np.inf
    for state in states:
        values = state[name]
        finite = values[np.isfinite(values)]
        if finite.size == 0:
            raise InputError(f"{state.path} has no finite value of '{name}'")
        least = min(least, float(finite.min()))
        greatest = max(greatest, float(finite.max()))
    size = max(abs(least), abs(greatest))
    typical = states[0]._typical_size(name)
    if greatest - least > ROUNDING * max(size, 0.01 * typical):
        return least, greatest
    margin = 0.01 * (max(size, typical) or 1)
    return least - margin, greatest + margin

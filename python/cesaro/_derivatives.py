"""Derivatives of fields, for pictures: of second order, and one-sided at a side that is not periodic."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ._basics import Array

if TYPE_CHECKING:
    from ._fields import Fields


def derivative(fields: Fields, name: str, axis: str) -> Array:
    """Across a slice, only the layers beside it are read."""
    cells = fields._cells(axis)
    is_periodic = fields._is_periodic(axis)
    if axis in fields._drawn_axes:
        along = fields._drawn_axes[::-1].index(axis)
        return differences(fields[name], along, is_periodic) / fields._spacing(axis)

    assert fields._slice is not None
    own = fields._slice.index
    first = own - 1 if is_periodic else max(min(own - 1, cells - 3), 0)
    count = 3 if is_periodic else min(cells, 3)
    layers = [fields._layer(index % cells)[name] for index in range(first, first + count)]
    slope: Array = differences(np.array(layers), 0, False)[own - first] / fields._spacing(axis)
    return slope


def differences(values: Array, along: int, is_periodic: bool) -> Array:
    count = values.shape[along]
    if is_periodic or count == 1:
        return (np.roll(values, -1, along) - np.roll(values, 1, along)) / 2
    return np.asarray(np.gradient(values, axis=along, edge_order=2 if count > 2 else 1))

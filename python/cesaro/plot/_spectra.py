"""Energy spectra."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._basics import Array, InputError
from .._family import Family
from .._fields import Fields
from .._spectrum import energy_spectrum, greatest_whole_shell, shell_width
from .._study import Study
from ._limits import ROUNDING
from ._sources import shown_members
from ._style import given_or_new, labelled_lines, line_style, literal, use_log_scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Curve = tuple[str, Array, Array]


def spectra(source: Fields | Study | Family, *, ax: Axes | None = None, density_weighted: bool = False) -> Axes:
    """`cesaro.energy_spectrum` of one state, of each member of one family, or of the last of each of several.

    It leaves out the mean flow, the shells that the grid fills only partly, and those that hold only rounding.
    """
    states = states_of(source)
    if not states:
        raise InputError("there is no spectrum to draw: a family over draws keeps no members")
    curves = spectral_curves(states, density_weighted)
    if not curves:
        raise InputError("there is no spectrum to draw: the velocity is uniform")
    return draw_curves(curves, given_or_new(ax))


def states_of(source: Fields | Study | Family) -> list[tuple[str, Fields]]:
    if isinstance(source, Fields):
        return [(source._group or f"t = {source.time:.4g}", source)]
    return shown_members(source, lambda family: family.members)


def spectral_curves(states: list[tuple[str, Fields]], density_weighted: bool = False) -> list[Curve]:
    curves = []
    for title, state in states:
        wavenumbers, spectrum = energy_spectrum(state, density_weighted=density_weighted)
        size = state._typical_size("energy") if density_weighted else state._typical_size("velocity")**2
        is_shown = spectrum * shell_width(state) > (0.01 * ROUNDING)**2 * size
        is_shown &= (wavenumbers > 0) & (wavenumbers <= (1 + ROUNDING) * greatest_whole_shell(state))
        if np.any(is_shown):
            curves.append((title, wavenumbers[is_shown], spectrum[is_shown]))
    return curves


def draw_curves(curves: list[Curve], ax: Axes) -> Axes:
    for index, (title, wavenumbers, spectrum) in enumerate(curves, labelled_lines(ax)):
        ax.plot(wavenumbers, spectrum, label=literal(title), marker=".", markersize=4, **line_style(index))
    use_log_scale(ax)
    ax.set_xscale("log", base=2)
    ax.xaxis.set_major_formatter("{x:g}")
    ax.set(xlabel="wavenumber k", ylabel="E(k)")
    ax.legend()
    return ax

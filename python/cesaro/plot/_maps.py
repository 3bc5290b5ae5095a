"""Drawings over the domain."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._basics import InputError
from .._family import Family
from .._fields import Fields
from .._study import Study
from ._limits import shared_limits
from ._style import given_or_new, literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_ELONGATION = 8
MOST_NUMBERED_WINDOWS = 20


def field(fields: Fields, name: str = "density", *, ax: Axes | None = None,
          limits: tuple[float, float] | None = None, colorbar: bool = True, **style: Any) -> Axes:
    """One field of a run, a snapshot, a member or an average: a line in 1-D, and an image in 2-D.

    `limits` are the least and the greatest value to show. `style` goes to matplotlib's `plot` or `imshow`.
    """
    if not isinstance(fields, Fields):
        raise TypeError(f"field takes a run, a snapshot, a member or an average, not {fields!r}")
    values = fields[name]
    if values.ndim > 2:
        raise InputError(f"{fields.path} is in {values.ndim}-D, and only fields in 1-D and 2-D can be drawn")
    least, greatest = shared_limits([fields], name) if limits is None else limits
    label = literal(field_label(name))
    ax = given_or_new(ax)
    ax.set_xlabel("x")
    if values.ndim == 1:
        margin = 0.05 * (greatest - least)
        bottom, top = least - margin, greatest + margin
        if limits is None and ax.lines:
            # The lines that are there already stay in view.
            bottom, top = min(bottom, ax.get_ylim()[0]), max(top, ax.get_ylim()[1])
        ax.plot(fields.x, values, **style)
        ax.set(xlim=fields.domain, ylim=(bottom, top), ylabel=label)
        return ax

    defaults: dict[str, Any] = {"origin": "lower", "extent": fields.domain, "aspect": stretch(fields)}
    if "norm" not in style:
        defaults.update(vmin=least, vmax=greatest)
    image = ax.imshow(values, **{**defaults, **style})
    ax.set_ylabel("y")
    if colorbar:
        ax.figure.colorbar(image, ax=ax, label=label)
    return ax


def windows(source: Study | Family, *, ax: Axes | None = None) -> Axes:
    """Marks the windows with their numbers, on axes that show a field."""
    family = next(iter(source.families.values())) if isinstance(source, Study) else source
    ax = given_or_new(ax)
    for number, window in family.windows.items():
        x0, x1, *y_bounds = window.bounds
        if y_bounds:
            y0, y1 = y_bounds[:2]
            ax.fill([x0, x1, x1, x0], [y0, y0, y1, y1], fill=False, edgecolor="red", linewidth=1)
            corner, placement = (x0, y1), ax.transData
        else:
            ax.axvspan(x0, x1, color="red", alpha=0.12, linewidth=0)
            corner, placement = (x0, 1), ax.get_xaxis_transform()
        if len(family.windows) <= MOST_NUMBERED_WINDOWS:
            ax.annotate(str(number), corner, xycoords=placement, xytext=(2, -2), textcoords="offset points",
                        verticalalignment="top", color="red", fontsize=9)
    return ax


def field_label(name: str) -> str:
    quantity, _, axis = name.rpartition("_")
    return f"{quantity} in {axis}" if quantity in ("velocity", "momentum") else name.replace("_", " ")


def height_to_width(fields: Fields) -> float:
    x0, x1, y0, y1 = fields.domain[:4]
    return (y1 - y0) / (x1 - x0)


def stretch(fields: Fields) -> float:
    """Of y against x. It is 1 unless the domain is so thin that nothing could be seen."""
    ratio = height_to_width(fields)
    return min(max(ratio, 1 / MOST_ELONGATION), MOST_ELONGATION) / ratio

"""Grids of panels. Lines differ in dashes as well as colour, and colour maps in lightness, so both survive print."""

from typing import Any, Callable, Optional, Sequence

import numpy as np
from matplotlib.figure import Figure

from .files import Array, Results

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#000000"]
DASHES = ["-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)), (0, (8, 3))]
MARKERS = "os^vDx"

Limits = tuple[float, float]


def line_style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)], "linewidth": 1.4}


def new_grid(rows: int, columns: int, size: tuple[float, float] = (3.6, 2.9), **shared: Any) -> tuple[Figure, Any]:
    """`size` is that of a panel, in inches."""
    figure = Figure(figsize=(size[0] * columns + 0.9, size[1] * rows + 0.4), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **shared)


def limits_of(arrays: Sequence[Array]) -> Limits:
    """A range that is only rounding is widened, so that noise does not look like structure."""
    least = min(float(array.min()) for array in arrays)
    greatest = max(float(array.max()) for array in arrays)
    if greatest - least <= 1e-12 * max(abs(least), abs(greatest), 1e-2):
        margin = 0.01 * max(abs(least), 1)
        return least - margin, greatest + margin
    return least, greatest


def panel_size(file: Results) -> tuple[float, float]:
    if file.is_line:
        return 3.8, 2.6
    x0, x1, y0, y1 = file.domain
    aspect = float(np.clip((y1 - y0) / (x1 - x0), 0.2, 4))
    return 2.5 / np.sqrt(aspect) + 0.4, 2.5 * np.sqrt(aspect) + 0.35


def draw_field(axes: Any, file: Results, values: Array, limits: Limits, colours: str = "viridis") -> Any:
    """A line in 1-D, and an image, which it returns, in 2-D."""
    axes.set_xlabel("x")
    if file.is_line:
        axes.plot(file["x"], values, **line_style(0))
        margin = 0.05 * (limits[1] - limits[0])
        axes.set(xlim=file.domain, ylim=(limits[0] - margin, limits[1] + margin))
        return None
    axes.set_ylabel("y")
    return axes.imshow(values, origin="lower", extent=file.domain, vmin=limits[0], vmax=limits[1], cmap=colours)


def field_grid(files: dict[str, Results], rows: dict[str, str], label: str, colours: str = "viridis",
               decorate: Optional[Callable[[Any], None]] = None) -> Figure:
    """A column for each flux, and a row for each title and dataset, all on one scale."""
    limits = limits_of([np.array([values.min(), values.max()])
                        for values in (file[name] for file in files.values() for name in rows.values())])
    panels = [(f"{flux.upper()}, {title}", file, name) for title, name in rows.items() for flux, file in files.items()]
    first = next(iter(files.values()))
    columns = len(files) if len(files) > 1 else min(len(rows), 3)
    figure, grid = new_grid(-(-len(panels) // columns), columns, panel_size(first))
    image = None
    for axes, (title, file, name) in zip(grid.flat, panels):
        axes.set_ylabel(label)
        image = draw_field(axes, file, file[name], limits, colours)
        axes.set_title(title, fontsize=11)
        if decorate:
            decorate(axes)
        if len(files) > 1:
            axes.label_outer()
    for axes in grid.flat[len(panels):]:
        axes.set_visible(False)
    if image is not None:
        figure.colorbar(image, ax=grid, label=label, shrink=min(1, 2 / len(grid)), aspect=20 * min(len(grid), 2))
    return figure

"""The snapshots of a run as a film."""

from __future__ import annotations

from typing import Any, BinaryIO, Iterator

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from .. import plot
from .._fields import Fields
from ..plot._limits import shared_limits
from .grids import new_grid, panel_size

MOST_FRAMES = 200
SHORTEST_FILM_MS = 3000
USUAL_FRAME_MS = 60
SHORTEST_FRAME_MS = 20  # browsers slow shorter frames down
GIF_TICK_MS = 10


def frames(snapshots: list[Fields]) -> Iterator[Image.Image]:
    limits = shared_limits([(snapshot, "density") for snapshot in snapshots])
    width, height = panel_size(snapshots[0])
    figure, grid = new_grid(1, 1, (1.6 * width, 1.6 * height))
    canvas: Any = FigureCanvasAgg(figure)
    axes = grid[0, 0]
    for snapshot in snapshots:
        axes.clear()
        plot.field(snapshot, ax=axes, limits=limits, colorbar=snapshot is snapshots[0])
        layer = "" if snapshot._slice is None else f", {snapshot._slice}"
        axes.set_title(f"t = {snapshot.time:.4g}{layer}")
        canvas.draw()
        figure.set_layout_engine("none")  # or the frames would jitter
        yield Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def durations(times: list[float]) -> list[int]:
    """In milliseconds. A frame stays until the next one's time, so the flow keeps its pace over uneven snapshots."""
    gaps = np.diff(times)
    if gaps.size == 0 or gaps.min() <= 0:
        shares = np.ones(len(times))
    else:
        shares = np.append(gaps, gaps[-1])
    film = max(SHORTEST_FILM_MS, USUAL_FRAME_MS * len(times))
    ticks = np.round(film * shares / shares.sum() / GIF_TICK_MS)
    return [max(SHORTEST_FRAME_MS, GIF_TICK_MS * int(count)) for count in ticks]


def save_film(stream: BinaryIO, snapshots: list[Fields]) -> None:
    images = frames(snapshots)
    lengths = durations([snapshot.time for snapshot in snapshots])
    duration = lengths if len(lengths) > 1 else lengths[0]
    next(images).save(stream, format="GIF", save_all=True, append_images=images, duration=duration, loop=0)

"""The report of `cesaro run`."""

import re
from typing import Iterator

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from .files import Array, Results
from .panels import draw_field, limits_of, new_grid, panel_size
from .report import Report

MOST_FRAMES = 200


def primitives(file: Results) -> dict[str, Array]:
    density = file["density"]
    velocities = {f"velocity in {axis}": file[f"momentum_{axis}"] / density for axis in ("x" if file.is_line else "xy")}
    kinetic = 0.5 * density * sum(velocity**2 for velocity in velocities.values())
    return {"density": density, "pressure": (file.setting("gamma") - 1) * (file["energy"] - kinetic), **velocities}


def solution_figure(file: Results) -> Figure:
    fields = primitives(file)
    width, height = panel_size(file)
    rows = 1 if file.is_line or height > 1.5 * width else 2
    figure, grid = new_grid(rows, len(fields) // rows, (width + 1.2, height + 0.6))
    figure.set_layout_engine("compressed")
    for axes, (name, values) in zip(grid.flat, fields.items()):
        axes.set_ylabel(name)
        image = draw_field(axes, file, values, limits_of([values]))
        if image is not None:
            figure.colorbar(image, ax=axes, label=name)
    return figure


def frames(snapshots: list[Results]) -> Iterator[Image.Image]:
    limits = limits_of([np.array(limits_of([snapshot["density"]])) for snapshot in snapshots])
    width, height = panel_size(snapshots[0])
    figure, grid = new_grid(1, 1, (1.6 * width, 1.6 * height))
    canvas = FigureCanvasAgg(figure)
    axes = grid[0, 0]
    for snapshot in snapshots:
        axes.clear()
        axes.set(title=f"t = {snapshot.setting('time'):.4g}", ylabel="density")
        image = draw_field(axes, snapshot, snapshot["density"], limits)
        if image is not None and snapshot is snapshots[0]:
            figure.colorbar(image, ax=axes, label="density")
        canvas.draw()
        figure.set_layout_engine("none")  # or the frames would jitter
        yield Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def animate(report: Report, snapshots: list[Results]) -> None:
    report.heading("Snapshots")
    images = frames(snapshots)
    path = report.image("snapshots.gif", f"The density in {len(snapshots)} snapshots, on one scale.")
    next(images).save(path, save_all=True, append_images=images, duration=max(60, 3000 // len(snapshots)), loop=0)


def draw_run(report: Report) -> bool:
    """Draws the latest state that the folder holds. False if it holds none."""
    numbered = [path for path in report.folder.iterdir() if re.fullmatch(r"snapshot_\d{4,7}\.h5", path.name)]
    snapshots = sorted(numbered, key=lambda path: (len(path.name), path.name))
    candidates = [report.folder / "solution.h5", report.folder / "last_good.h5", *snapshots[-1:]]
    latest = next((path for path in candidates if path.exists()), None)
    if latest is None:
        return False
    file = Results(latest)
    report.title = f"{file.setting('problem')}: {file.setting('scheme')}"
    if latest != candidates[0]:
        report.paragraph(f"The run did not finish. This is {latest.name}.")
    report.figure("solution", solution_figure(file), f"The solution at t = {file.setting('time'):.6g}.")
    if snapshots:
        chosen = np.linspace(0, len(snapshots) - 1, min(len(snapshots), MOST_FRAMES)).round().astype(int)
        animate(report, [Results(snapshots[index]) for index in chosen])
    report.settings({"value": file})
    return True

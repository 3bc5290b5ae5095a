"""The report of `cesaro run`."""

from __future__ import annotations

from matplotlib.figure import Figure

from .. import plot
from .._run import CHECKPOINT, LAST_GOOD, Run
from . import words
from .animation import MOST_FRAMES, save_film
from .grids import evenly_chosen, new_grid, panel_size
from .page import Page


def describe_run(page: Page, run: Run) -> None:
    page.title = ": ".join(str(run.settings[name]) for name in ("problem", "scheme") if name in run.settings)
    page.notice("Cautions", run.cautions)
    if not run.finished:
        page.notice("The run did not finish", what_became_of(run))
    page.figure("solution", solution_figure(run), f"The solution at t = {run.time:.6g}.")
    if run.earlier_solutions:
        ends = ", ".join(f"t = {end.time:.6g} ({end.path.name})" for end in run.earlier_solutions)
        page.paragraph(f"The run was continued. Before, it had ended at {ends}.")
    if run.snapshots:
        page.heading("Snapshots")
        chosen = evenly_chosen(run.snapshots, MOST_FRAMES)
        count = str(len(chosen)) if len(chosen) == len(run.snapshots) else f"{len(chosen)} of {len(run.snapshots)}"
        save_film(page.image("snapshots.gif", f"The density in {count} snapshot(s), on one scale."), chosen)
    page.settings({"value": run.settings})
    page.definitions(words.SETTINGS)


def what_became_of(run: Run) -> list[str]:
    goal = f" of {run.settings['t_end']:.6g}" if "t_end" in run.settings else ""
    lines = [f"This is {run.path.name}, the latest state in the folder, at t = {run.time:.6g}{goal}."]
    if run.path.name == LAST_GOOD:
        lines.append(words.RUN_FAILED)
    elif (run.folder / CHECKPOINT).exists():
        lines.append(words.RESUME_FROM_CHECKPOINT)
    else:
        lines.append(words.RESUME_WITHOUT_CHECKPOINT)
    return lines


def solution_figure(run: Run) -> Figure:
    names = ["density", "pressure", *(name for name in run if name.startswith("velocity_"))]
    width, height = panel_size(run)
    rows = 1 if len(names) % 2 or height > 1.5 * width else 2
    figure, grid = new_grid(rows, len(names) // rows, (width + 1.2, height + 0.6))
    figure.set_layout_engine("compressed")
    for axes, name in zip(grid.flat, names):
        plot.field(run, name, ax=axes)
    return figure

"""The figures of the findings."""

from __future__ import annotations

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

import cesaro
from experiments import INVISCID_SCHEMES, VORTEX_TIMES
from measures import STATISTICS, distance, energy_budget, viscosities_of


def save(figure: Figure, legend_of: Axes, path: Path) -> None:
    for axes in figure.axes:
        if legend := axes.get_legend():
            legend.remove()
    figure.legend(*legend_of.get_legend_handles_labels(), loc="upper left", bbox_to_anchor=(1, 0.95), frameon=False)
    figure.savefig(path, dpi=100, bbox_inches="tight")


def draw_shear_layers(studies: dict[str, tuple[cesaro.Study, cesaro.Study]], statistic: str, path: Path) -> None:
    """`studies` has, for each start, the unstable flow and the flat sheets."""
    figure = Figure(figsize=(7.4, 3.4), layout="constrained")
    for axes, (start, (study, flat)) in zip(figure.subplots(1, 2, sharey=True), studies.items()):
        cesaro.plot.viscous_distances(study, statistic, family="viscous", limits=list(INVISCID_SCHEMES), ax=axes)
        viscosities = viscosities_of(study)
        axes.plot(viscosities, [distance(flat, statistic, "viscous", "ldcu", mu).value for mu in viscosities],
                  color="grey", linewidth=3, alpha=0.4, label="flat sheets, to ldcu")
        axes.plot([], [], color="black", linestyle=":", linewidth=0.8, label="Monte Carlo errors")
        axes.set(title=f"{start} start", ylabel=f"distance of the {STATISTICS[statistic]}")
        axes.label_outer()
    save(figure, figure.axes[0], path)


def draw_vortices(viscous: dict[int, list[cesaro.Run]], inviscid: dict[str, list[cesaro.Run]], path: Path) -> None:
    """The inviscid schemes stand at the right, on the coarser mesh and then on the finer."""
    figure = Figure(figsize=(7.4, 3.4), layout="constrained")
    beyond = [2.5 * max(viscous), 5 * max(viscous)]
    for axes, time in zip(figure.subplots(1, 2, sharey=True), VORTEX_TIMES):
        coarse, fine = ([energy_budget(runs[k], time) for runs in viscous.values()] for k in (0, 1))
        axes.plot(list(viscous), [budget.lost for budget in fine], "ko-", markersize=4, label="lost")
        axes.plot(list(viscous), [budget.lost for budget in coarse], "k+", markersize=9, label="on a coarser mesh")
        axes.plot(list(viscous), [budget.dissipated for budget in fine], "k:", label="dissipated by stress")
        for (name, runs), marker in zip(inviscid.items(), "os^v"):
            lost = [energy_budget(run, time).lost for run in runs]
            axes.plot(beyond, lost, marker=marker, fillstyle="none", linewidth=0.8, label=f"lost by {name}")
        meshes = [f"{2 * run.settings['nx']}³" for run in inviscid["ldcu"]]
        axes.set(xscale="log", ylim=(0, 1), title=f"by t = {time}", xlabel="Reynolds number; inviscid meshes",
                 ylabel="share of the kinetic energy")
        axes.set_xticks([*viscous, *beyond], [*map(str, viscous), *meshes], fontsize=9)
        axes.set_xticks([], minor=True)
        axes.label_outer()
    save(figure, figure.axes[0], path)

"""The line plots of a study."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .files import Results, Table, read_table
from .panels import MARKERS, line_style, new_grid

HISTORIES = {"entropy": r"entropy $\mathcal{S}$",
             "energy_defect": r"energy defect $\mathcal{D}$",
             "bregman": r"Bregman distance $\mathcal{J}$"}


def history_figure(folder: Path, fluxes: list[str]) -> Figure:
    figure, grid = new_grid(1, len(HISTORIES))
    for index, flux in enumerate(fluxes):
        history = read_table(folder / flux / "history.csv")
        for axes, (column, label) in zip(grid.flat, HISTORIES.items()):
            axes.plot(history.numbers("time"), history.numbers(column), label=flux.upper(), **line_style(index),
                      marker="o" if len(history.rows) < 3 else None)
            axes.set(xlabel="t", ylabel=label)
    grid[0, 0].legend()
    return figure


def convergence_figure(errors: Table, fits: Table) -> Figure:
    figure, grid = new_grid(1, 1, (5.2, 3.8))
    axes = grid[0, 0]
    for index, (flux, constant, rate) in enumerate(zip(fits.texts("flux"), fits.numbers("constant"),
                                                       fits.numbers("rate"))):
        n, error = errors.of_flux(flux).numbers("n"), errors.of_flux(flux).numbers("error")
        style = line_style(index)
        law = f": {constant:.3g} $n^{{{-rate:.2f}}}$" if np.isfinite(rate) else ""
        axes.plot(n, constant * n**-rate, **style)
        axes.plot(n, error, MARKERS[index], color=style["color"], fillstyle="none", label=flux.upper() + law)
    axes.set(xscale="log", yscale="log", xlabel="n", ylabel=r"$e_n = \Vert\tilde\rho_n - \tilde\rho_N\Vert_{L^1}$")
    ticks = np.unique(errors.numbers("n"))
    axes.set_xticks(ticks, [f"{tick:.0f}" for tick in ticks])
    axes.set_xticks([], minor=True)
    axes.legend()
    return figure


def pdf_figure(files: dict[str, Results], windows: list[int], counts: list[int]) -> Figure:
    figure, grid = new_grid(len(windows), len(files), sharex="row", sharey="row")
    for row, window in zip(grid, windows):
        for axes, (flux, file) in zip(row, files.items()):
            edges, pdfs = file[f"window_{window}/edges"], file[f"window_{window}/cesaro_pdf"]
            axes.set(title=f"{flux.upper()}, window {window}", xlabel="density", ylabel="probability density")
            axes.xaxis.set_major_locator(MaxNLocator(4))
            if edges[-1] - edges[0] < 1e-12 * abs(edges[0]):
                axes.axvline(edges[0], label="Dirac mass", **line_style(0))
            else:
                for index, count in enumerate(reversed(counts)):
                    axes.stairs(pdfs[count - 1], edges, label=rf"$\tilde\sigma_{{{count}}}$", **line_style(index))
        row[0].legend(ncol=2, fontsize=9)
    return figure


def consistency_figure(table: Table, fluxes: list[str]) -> Figure:
    columns = {"continuity": "continuity residual", "momentum": "momentum residual",
               "entropy": "entropy residual (positive: a violation)"}
    figure, grid = new_grid(1, len(columns))
    for axes, (column, label) in zip(grid.flat, columns.items()):
        for index, flux in enumerate(fluxes):
            own = table.of_flux(flux)
            members = [int(member.split("_")[1]) for member in own.texts("member")]
            axes.plot(own.numbers(column), marker=MARKERS[index], label=flux.upper(), **line_style(index))
            stride = 1 + len(members) // 10
            axes.set_xticks(range(0, len(members), stride), members[::stride])
        axes.set_xlabel(table.texts("member")[0].split("_")[0])
        axes.set_ylabel(label, fontsize=9)
        if column != "entropy" and table.numbers(column).min() > 0:
            axes.set_yscale("log")
    grid[0, 0].legend()
    return figure

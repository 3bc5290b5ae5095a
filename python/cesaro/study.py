"""The report of `cesaro study`."""

from typing import Any

from matplotlib.patches import Rectangle

from .curves import consistency_figure, convergence_figure, history_figure, pdf_figure
from .files import BadInput, Results, Table, read_table
from .panels import field_grid
from .report import Report


class Study:
    def __init__(self, report: Report) -> None:
        self.report = report
        fluxes = read_table(report.folder / "criteria.csv").texts("flux")
        if not fluxes:
            raise BadInput(f"{report.folder / 'criteria.csv'} names no flux")
        self.files = {flux: Results(report.folder / flux / "study.h5") for flux in fluxes}
        self.first = self.files[fluxes[0]]
        self.size = int(self.first.setting("members"))
        self.windows = self.first.numbers("window")

    def show_table(self, name: str) -> Table:
        table = read_table(self.report.folder / name)
        if table.rows:
            self.report.table(table.header, table.rows)
        return table

    def criteria(self) -> None:
        self.report.heading("Selection criteria")
        missing = [flux for flux in self.first.setting("fluxes").split(",") if flux not in self.files]
        if missing:
            self.report.paragraph(f"The study did not finish {' and '.join(missing)}.")
        self.report.paragraph(f"The integrals of the Cesàro average, averaged over {self.first.setting('samples')} "
                              "interval(s) of time, and what each criterion selects.")
        self.show_table("criteria.csv")
        self.show_table("selection.csv")
        self.report.figure("histories", history_figure(self.report.folder, list(self.files)),
                           "Entropy, energy defect and Bregman distance over time.")

    def outline_windows(self, axes: Any) -> None:
        for window in [] if self.first.is_line else self.windows:
            x0, x1, y0, y1 = self.first.attributes(f"window_{window}")["bounds"]
            axes.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, fill=False, edgecolor="red", linewidth=1))
            axes.annotate(str(window), (x1, y1), color="red", fontsize=9)

    def fields(self, name: str, groups: dict[str, str], dataset: str, label: str, caption: str, **style: Any) -> None:
        if groups:
            rows = {title: f"{group}/{dataset}" for title, group in groups.items()}
            self.report.figure(name, field_grid(self.files, rows, label, **style), caption)

    def densities(self) -> None:
        members = {f"{kind} {n}": f"{kind}_{n}" for kind in ("order", "mesh") for n in self.first.numbers(kind)}
        averages = {f"n = {n}": f"cesaro_{n}" for n in self.first.numbers("cesaro")[-4:] if n > 1 or self.size == 1}
        last = {f"n = {self.size}": f"cesaro_{self.size}"}
        self.report.heading(f"Density at t = {self.first.setting('time'):.6g}")
        self.fields("density", members, "density", "density", "Each member.")
        self.fields("cesaro", averages, "density", "mean density",
                    "Cesàro averages of the first n members. Red frames mark any windows.",
                    decorate=self.outline_windows)
        if self.first.setting("average_over") == "draws":
            self.fields("variance", {f"n = {self.size}": "variance"}, "density", "variance of the density",
                        "The variance over the draws.", colours="magma")
        self.report.heading("Time averages")
        label = "time average of the density"
        self.fields("time_average", members, "density_time_average", label, "Of each member.")
        self.fields("cesaro_time_average", last, "density_time_average", label, "Of the Cesàro average.")
        self.report.heading("Energy defect")
        self.fields("energy_defect", last, "energy_defect", "energy defect",
                    "The mean energy less the energy of the mean, at the end time.", colours="magma")

    def young_measures(self) -> None:
        if not self.windows:
            return
        self.report.heading("Young measures")
        described = {window: self.first.attributes(f"window_{window}") for window in self.windows}
        self.report.table(["window", "bounds", "cells", ""],
                          ([window, own["bounds"], own["cells"], "grown to hold enough cells" if own["grown"] else ""]
                           for window, own in described.items()))
        step = max(1, self.size // 4) if self.size > 6 else 1
        counts = sorted(range(self.size, 0, -step)[:4])
        self.report.figure("pdfs", pdf_figure(self.files, self.windows, counts),
                           "PDFs of the density in each window, averaged over the first n members.")

    def convergence(self) -> None:
        errors = read_table(self.report.folder / "convergence.csv")
        if errors.rows and errors.numbers("error").min() > 0:
            self.report.heading("Convergence of the averages")
            self.report.figure("convergence", convergence_figure(errors, self.show_table("fits.csv")),
                               "The distance of each Cesàro average from the last, with the fitted power law.")

    def distances(self) -> None:
        if len(self.files) > 1:
            self.report.heading("Distances between the fluxes' limits")
            self.report.paragraph("In L¹ between the mean densities, and 1-Wasserstein between the Young measures.")
            self.show_table("distances.csv")

    def consistency(self) -> None:
        if self.first.setting("consistency") == "on":
            self.report.heading("Consistency")
            self.report.figure("consistency", consistency_figure(self.show_table("consistency.csv"), list(self.files)),
                               "Weak residuals of each member: the worst over the test functions.")


def draw_study(report: Report) -> None:
    study = Study(report)
    settings = study.first.settings
    cells = " × ".join(str(settings[name]) for name in ("nx", "ny") if name in settings)
    report.title = f"{study.first.setting('problem')}: averages over {settings['average_over']} on {cells} cells"
    study.criteria()
    study.densities()
    study.young_measures()
    study.distances()
    study.convergence()
    study.consistency()
    report.settings(study.files)

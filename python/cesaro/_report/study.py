"""The report of `cesaro study`."""

from __future__ import annotations

from typing import Callable

from .. import plot
from .._family import Family
from .._fields import Fields
from .._study import Study
from .._table import column_of
from ..plot._curves import has_convergence
from . import words
from .grids import Panel, curve_row, evenly_chosen, field_grid, new_grid, pdf_grid, put_legend_beside
from .page import Page

MOST_MEMBERS = 12
MOST_AVERAGES = 4
MOST_WINDOWS = 12


def shown_members(family: Family) -> dict[str, Fields]:
    return dict(evenly_chosen(list(family.members.items()), MOST_MEMBERS))


def last_averages(family: Family) -> dict[str, Fields]:
    """The average of one member is that member, which has its own panel."""
    counts = [count for count in family.averages if count > 1] or [1]
    return {f"n = {count}": family.averages[count] for count in counts[-MOST_AVERAGES:]}


def whole_average(family: Family) -> dict[str, Fields]:
    return {f"n = {len(family.labels)}": family.average}


def variance(family: Family) -> dict[str, Fields]:
    return {} if family.variance is None else {f"n = {len(family.labels)}": family.variance}


def list_members(family: Family) -> str:
    if not family.members:
        return f"{len(family.labels)} random draw(s)"
    described = []
    for label, member in family.members.items():
        scheme = member.settings.get("scheme")
        described.append(f"{label} ({scheme})" if scheme else label)
    return ", ".join(described)


class StudyReport:
    def __init__(self, page: Page, study: Study) -> None:
        self.page = page
        self.study = study
        self.families = list(study.families.values())
        self.first = self.families[0]

    def describe(self) -> None:
        self.opening()
        self.criteria()
        self.densities()
        self.young_measures()
        self.distances()
        self.convergence()
        self.consistency()
        self.page.settings({family.name: family.settings for family in self.families})
        self.page.definitions(words.SETTINGS)

    def show_table(self, name: str) -> None:
        """A program that was killed may not have written it."""
        if name in self.study.tables:
            table = self.study.tables[name]
            if rows := table.rows():
                headings = {**words.HEADINGS, **(words.INTEGRAL_HEADINGS if name == "criteria" else {})}
                header = [headings.get(column, column.replace("_", " ")) for column in table]
                self.page.table(header, [row.values() for row in rows])

    def show_fields(self, figure: str, choose: Callable[[Family], dict[str, Fields]], name: str, label: str,
                    caption: str, colours: str = "viridis", with_windows: bool = False) -> None:
        columns = []
        for family in self.families:
            panels = [Panel(family, title, fields) for title, fields in choose(family).items() if name in fields]
            if panels:
                columns.append(panels)
        if columns:
            self.page.figure(figure, field_grid(columns, name, label, colours, with_windows), caption)

    def opening(self) -> None:
        problems = dict.fromkeys(str(family.settings.get("problem", "study")) for family in self.families)
        kinds = dict.fromkeys(family.average_over for family in self.families)
        cells = " × ".join(str(self.first._setting(f"n{axis}")) for axis in self.first._axes)
        self.page.title = f"{', '.join(problems)}: averages over {' and '.join(kinds)} on {cells} cells"
        self.page.notice("Cautions", self.study.cautions)
        if not self.study.finished:
            self.page.notice("The study did not finish", self.what_is_missing())
        self.page.paragraph(words.STUDY)
        self.page.table(["family", "averages over", "members, in order"],
                        [[family.name, family.average_over, list_members(family)] for family in self.families])
        if "meshes" in kinds or any("meshes" in family.settings for family in self.families):
            self.page.paragraph(words.MESH_FLOOR)

    def what_is_missing(self) -> list[str]:
        lines = []
        if self.study.unfinished:
            lines.append(f"Not finished, and so left out of all that follows: {', '.join(self.study.unfinished)}.")
        if untabled := self.study._untabled():
            lines.append(f"Finished, but not yet in the tables: {', '.join(untabled)}.")
        return [*lines, words.RESUME_STUDY]

    def criteria(self) -> None:
        self.page.heading("Selection criteria")
        self.page.paragraph(words.INTEGRALS_INTRODUCTION.format(samples=self.first._setting("samples")))
        self.show_table("criteria")
        self.page.definitions(words.INTEGRALS)
        if "selection" in self.study.tables:
            selection = self.study.tables["selection"]
            rows = []
            for criterion, family in zip(column_of(selection, "criterion"), column_of(selection, "flux")):
                title, meaning = words.CRITERIA.get(criterion, (criterion, ""))
                rows.append([title, family, meaning])
            self.page.paragraph(words.CRITERIA_INTRODUCTION if len(self.families) > 1 else words.ONE_CANDIDATE)
            self.page.table(["criterion", "selects", "what it prefers"], rows)
        figure = curve_row(lambda quantity, axes: plot.history(self.study, quantity, ax=axes),
                           ["entropy", "energy_defect", "bregman"])
        self.page.figure("histories", figure, "Entropy, energy defect and Bregman distance over time.")

    def densities(self) -> None:
        is_cut = any(len(family.members) > MOST_MEMBERS for family in self.families)
        members = f"up to {MOST_MEMBERS} members of each family" if is_cut else "each member"
        marks = " The windows are marked in red." if self.first.windows else ""
        self.page.heading(f"Density at t = {self.first.time:.6g}")
        self.show_fields("density", shown_members, "density", "density", f"The density of {members}.")
        self.show_fields("cesaro", last_averages, "density", "mean density", words.AVERAGES + marks, with_windows=True)
        self.show_fields("variance", variance, "density", "variance of the density", words.VARIANCE, "magma")

        self.page.heading("Time averages")
        self.page.paragraph(words.TIME_AVERAGES)
        name, label = "density_time_average", "time average of the density"
        self.show_fields("time_average", shown_members, name, label, f"Of {members}.")
        self.show_fields("cesaro_time_average", whole_average, name, label, "Of the Cesàro average.")

        self.page.heading("Energy defect")
        self.show_fields("energy_defect", whole_average, "energy_defect", "energy defect", words.ENERGY_DEFECT, "magma")

    def young_measures(self) -> None:
        windows = self.first.windows
        if not windows:
            return
        self.page.heading("Young measures")
        self.page.paragraph(words.YOUNG_MEASURES)
        rows = []
        for number, window in windows.items():
            remark = "grown to hold enough cells" if window.grown else ""
            rows.append([number, window.bounds, window.values.shape[-1], remark])
        self.page.table(["window", "bounds", "cells", ""], rows)
        which = f"the first {MOST_WINDOWS} windows" if len(windows) > MOST_WINDOWS else "each window"
        self.page.figure("pdfs", pdf_grid(self.families, list(windows)[:MOST_WINDOWS]),
                         f"PDFs of the density in {which}, averaged over the first n members.")

    def distances(self) -> None:
        if len(self.families) > 1:
            self.page.heading("Distances between the families' limits")
            self.page.paragraph(words.DISTANCES)
            self.show_table("distances")

    def convergence(self) -> None:
        if not any(has_convergence(family) for family in self.families):
            return
        self.page.heading("Convergence of the averages")
        self.page.paragraph(words.CONVERGENCE)
        if any(family.average_over == "meshes" for family in self.families):
            self.page.paragraph(words.MESH_FLOOR_REMINDER)
        self.show_table("fits")
        figure, grid = new_grid(1, 1, (4.6, 3.6))
        put_legend_beside(plot.convergence(self.study, ax=grid[0, 0]))
        self.page.figure("convergence", figure,
                         "The distance of each Cesàro average from the last, with the fitted power law.")

    def consistency(self) -> None:
        if not any(family._residuals() for family in self.families):
            return
        self.page.heading("Consistency")
        self.page.paragraph(words.CONSISTENCY)
        self.page.definitions(words.RESIDUALS)
        self.show_table("consistency")
        figure = curve_row(lambda residual, axes: plot.consistency(self.study, residual, ax=axes),
                           ["continuity", "momentum", "entropy"])
        self.page.figure("consistency", figure, "Weak residuals of each member: the worst over the test functions.")

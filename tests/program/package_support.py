"""Imports the Python package from the build, and makes results for it that the program's flags cannot."""

import csv
import shutil
import sys

import h5py

from support import BIN, ProgramTest

PACKAGES = BIN.parent / "python"
sys.path.insert(0, str(PACKAGES))

import cesaro  # noqa: E402

# Each would be taken for something else: by matplotlib, HTML, a spreadsheet, or a parser of numbers.
NAMES = ["Roe $\\x$", "<b>&", "=sum", "_Hidden", "1e3", "MyFlux", "zufällig"]
LABELS = ["js5", "Z $\\y$", "cesaro"]


class PackageTest(ProgramTest):
    def made(self, command, out="o"):
        self.cesaro(f"{command} --out {out} --threads 1")
        return cesaro.open(self.folder / out)

    def set_attributes(self, name, **attributes):
        with self.open(name, "r+") as file:
            file.attrs.update(attributes)

    def make_users_study(self):
        """Families under NAMES in the folder o. The first has LABELS, the last is over draws, the rest have two."""
        common = "study --flux ldcu --cells 12 --t-end 0.02 --samples 2 --window 0,1,0,0.5 --consistency"
        for source, members in [("three", "--problem config4 --orders 1,2,3"),
                                ("two", "--problem config2 --orders 1,2"),
                                ("draws", "--draws 4")]:
            self.cesaro(f"{common} {members} --out {source} --threads 1")
        sources = ["three", *["two"] * (len(NAMES) - 2), "draws"]
        for name, source in zip(NAMES, sources):
            shutil.copytree(self.folder / source / "ldcu", self.folder / "o" / name)
            with h5py.File(self.folder / "o" / name / "study.h5", "r+") as file:
                relabel(file, name)
        for table in ("criteria", "convergence", "fits", "consistency"):
            rows = []
            for name, source in zip(NAMES, sources):
                guarded = "'" + name if name.startswith("=") else name
                rows += [{**row, "flux": guarded} for row in self.table(f"{source}/{table}.csv")]
            with open(self.folder / f"o/{table}.csv", "w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, rows[0])
                writer.writeheader()
                writer.writerows(rows)


def relabel(file, name):
    own_caution = "\nthe step is <long>" if name == NAMES[1] else ""
    file.attrs.update(family=name, fluxes=",".join(NAMES), cautions="few cells" + own_caution)
    del file.attrs["orders"], file.attrs["flux"]
    if file.attrs["average_over"] == "draws":
        file.attrs["labels"] = "draw_1,draw_2,draw_3,draw_4"
        return
    labels = LABELS[:file.attrs["members"]]
    file.attrs.update(labels=",".join(labels), average_over="members")
    for order, label in enumerate(labels, 1):
        file.move(f"order_{order}", label)
        file[label].attrs["scheme"] = f"Roe {order}"

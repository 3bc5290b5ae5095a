"""Imports the Python package from the build, and has what its tests share."""

import contextlib
import html
import io
import re
import signal
import sys
from unittest import mock

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from support import BIN, ProgramTest

PACKAGES = BIN.parent / "python"
sys.path.insert(0, str(PACKAGES))

import cesaro  # noqa: E402
from cesaro._command import main  # noqa: E402
from cesaro._report.page import Page  # noqa: E402

# Each would be taken for something else: by a parser of numbers, HTML, a spreadsheet, or matplotlib.
NAMES = ["1e3", "<b>&", "=sum", "MyFlux", "Roe$^$", "_Hidden", "zufällig"]
LABELS = ["js5", "Z $^$", "cesaro"]
STUDY_FIGURES = {"histories", "cesaro", "cesaro_time_average", "energy_defect"}
MEMBER_FIGURES = {"density", "time_average", "convergence"}


def new_axes():
    return FigureCanvasAgg(Figure(figsize=(4, 3), dpi=50)).figure.add_subplot()


def shown(texts):
    return [text.get_text().replace("\\$", "$").lstrip("\u200b") for text in texts]


class PackageTest(ProgramTest):
    def made(self, command, out="o"):
        self.cesaro(f"{command} --out {out} --threads 1")
        return cesaro.open(self.folder / out)

    def stopped(self, command, checkpoint="checkpoint.h5"):
        process = self.start(f"{command} --checkpoint-seconds 0 --out o --threads 1")
        self.wait_for(f"o/{checkpoint}", process)
        process.send_signal(signal.SIGTERM)
        process.communicate(timeout=60)
        return cesaro.open(self.folder / "o")

    def set_attributes(self, name, **attributes):
        with self.open(name, "r+") as file:
            file.attrs.update(attributes)

    def report(self, flags=""):
        """Returns the page's text without its markup, and the names of its figures."""
        self.assertEqual(self.cesaro(f"o {flags}", program="cesaro-plot"), ("o/report.html\n", ""))
        return self.read_report()

    def plot_without_pixels(self, flags=""):
        """Runs cesaro-plot in this process, with empty pictures, since saving them takes most of the time.

        Returns its exit status and its errors. `self.figures` then has the figures by name.
        """
        self.figures = {}

        def keep(page, name, figure, caption):
            self.figures[name] = figure
            page.image(f"{name}.png", caption)

        errors = io.StringIO()
        with mock.patch.object(Page, "figure", keep), contextlib.redirect_stdout(io.StringIO()):
            with mock.patch("sys.argv", ["cesaro-plot", str(self.folder / "o"), *flags.split()]):
                with contextlib.redirect_stderr(errors):
                    return main(), errors.getvalue()

    def report_without_pixels(self, flags=""):
        status, errors = self.plot_without_pixels(flags)
        self.assertEqual(status, 0, errors)
        return self.read_report()

    def read_report(self):
        page = (self.folder / "o/report.html").read_text(encoding="utf-8")
        files = re.findall(r'<img src="(report_[\w.]+)"', page)
        self.assertEqual({path.name for path in (self.folder / "o").glob("report_*")}, set(files))
        text = html.unescape(re.sub("<[^>]*>", " ", page.partition("<body>")[2]))
        return text, {name.removeprefix("report_").partition(".")[0] for name in files}

    def assert_overwriting_removes_the_report(self):
        self.cesaro("run --problem sod --cells 4 --out o --overwrite")
        self.assertEqual(list((self.folder / "o").glob("report*")), [])

    def make_users_study(self):
        """Families under NAMES in the folder o. The first has LABELS, the last is over draws, the rest have two."""
        common = ("study --problem kh --noise 0.01 --seed 1 --flux ldcu --cells 12 --t-end 0.02 --samples 2 "
                  "--window 0,1,0,0.5")
        members = ["--orders 1,2,3", *["--orders 1,2"] * (len(NAMES) - 2), "--draws 4"]
        for name, own in zip(NAMES, members):
            self.cesaro(f"{common} {own} --consistency --family {name} --resume --out o --threads 1")
        # Only a program of the user's own can choose the labels.
        with self.open(f"o/{NAMES[0]}/study.h5", "r+") as file:
            file.attrs.update(labels=",".join(LABELS), average_over="members")
            for order, label in enumerate(LABELS, 1):
                file.move(f"order_{order}", label)
        return cesaro.open(self.folder / "o")

"""cesaro-plot draws each kind of output."""

import html
import re
import shutil
import signal
import unittest

import numpy as np
from numpy.testing import assert_allclose
from PIL import Image, ImageSequence

from package_support import LABELS, NAMES, PackageTest, cesaro
from support import DATA

FIGURES = {"histories", "cesaro", "cesaro_time_average", "energy_defect"}
OF_MEMBERS = {"density", "time_average", "convergence"}
LEAST_COLOUR, GREATEST_COLOUR = (68, 1, 84), (253, 231, 36)


def place_of_peak(image):
    """In the first panel, which is flat but for one peak: its centre, as shares of the width and the height."""
    colours = np.asarray(image.convert("RGB"), dtype=int)
    is_flat = np.abs(colours - LEAST_COLOUR).max(axis=2) <= 2
    is_peak = np.abs(colours - GREATEST_COLOUR).max(axis=2) <= 2
    top, left = np.argwhere(is_flat & (is_flat.sum(axis=1, keepdims=True) > 100))[0]
    # Past the pixels that the frame blurs, the panel's first row and column are flat.
    width = np.argmin(is_flat[top + 3, left:])
    height = np.argmin(is_flat[top:, left + 3])
    row, column = np.argwhere(is_peak[top:top + height, left:left + width]).mean(axis=0)
    return column / width, 1 - row / height


class Plot(PackageTest):
    def report(self):
        """Returns the page's text without its markup, and the names of its figures."""
        self.assertEqual(self.cesaro("o", program="cesaro-plot"), ("o/report.html\n", ""))
        page = (self.folder / "o/report.html").read_text(encoding="utf-8")
        files = re.findall(r'<img src="(report_[\w.]+)"', page)
        self.assertEqual({path.name for path in (self.folder / "o").glob("report_*")}, set(files))
        text = html.unescape(re.sub("<[^>]*>", " ", page.partition("<body>")[2]))
        return text, {name.removeprefix("report_").partition(".")[0] for name in files}

    def assert_overwriting_removes_the_report(self):
        self.cesaro("run --problem sod --cells 4 --out o --overwrite")
        self.assertEqual(list((self.folder / "o").glob("report*")), [])

    def write_peak(self):
        """In cgs units, at 3/4 of the width and 3/8 of the height: no flip or transposition leaves it there."""
        density = np.full((4, 6), 1e-24)
        density[1, 4] = 3e-24
        cesaro.write_initial(self.folder / "in.h5", density=density, velocity_x=0, velocity_y=0, pressure=1e-12,
                             domain=(0, 3e18, 0, 2e18))

    def assert_peak_in(self, name):
        with Image.open(self.folder / f"o/report_{name}") as image:
            assert_allclose(place_of_peak(image), (3 / 4, 3 / 8), atol=0.02, err_msg=name)

    def test_a_run_shows_its_peak_in_place_and_its_snapshots_at_their_pace(self):
        (self.folder / "random.py").write_text("raise SystemExit('a file of the user was imported')")
        self.write_peak()
        self.made("run --initial in.h5 --boundary wall --t-end 3 --snapshots 3")
        self.set_attributes("o/snapshot_0001.h5", time=0.5)
        self.set_attributes("o/solution.h5", problem="<script>", cautions="Mind the <gap>")
        text, figures = self.report()
        self.assertEqual(figures, {"solution", "snapshots"})
        self.assertRegex(text, r"^\s*<script>: ldcu.*\s*Cautions\s*Mind the <gap>")
        self.assertNotIn("did not finish", text)
        self.assert_peak_in("solution.png")
        self.assert_peak_in("snapshots.gif")
        with Image.open(self.folder / "o/report_snapshots.gif") as film:
            self.assertEqual([frame.info["duration"] for frame in ImageSequence.Iterator(film)], [380, 1120, 750, 750])
        self.assert_overwriting_removes_the_report()

    def test_a_study_shows_its_peak_in_place_and_explains_its_numbers(self):
        self.write_peak()
        self.made("study --initial in.h5 --boundary wall --t-end 0 --flux ldcu --orders 1,2")
        text, figures = self.report()
        self.assertEqual(figures, FIGURES | {"density", "time_average"})
        for name in ("density", "cesaro", "time_average", "cesaro_time_average"):
            self.assert_peak_in(f"{name}.png")
        self.assertIn("Mean of the energies ℰ₁ (the column total_energy)", text)
        self.assertIn("Energy of the mean ℰ₂ (the column mean_energy)", text)
        self.assertRegex(text, r"least energy defect\s+ldcu\s+The limit whose members agree best")
        self.assertNotIn("have a floor", text)

    def test_a_stopped_study_over_meshes(self):
        self.made("study --problem sod --flux vfv --meshes 10,20 --samples 2 --window 0,0.5 --consistency")
        shutil.copytree(DATA / "format_1/study/ldcu", self.folder / "o/ldcu")
        text, figures = self.report()
        self.assertEqual(figures, FIGURES | OF_MEMBERS | {"pdfs", "consistency"})
        self.assertIn("Averages over meshes have a floor", text)
        self.assertRegex(text, r"did not finish\s+Not finished.*: ldcu\..*--resume")
        self.assert_overwriting_removes_the_report()

    def test_families_of_a_users_own(self):
        self.make_users_study()
        text, figures = self.report()
        self.assertEqual(figures, FIGURES | OF_MEMBERS | {"variance", "pdfs", "consistency"})
        self.assertRegex(text, r"^\s*.*kh: averages over members and draws.*\s*Cautions\s*few cells\s*<b>&: the step")
        for name in [*NAMES, *LABELS]:
            self.assertIn(f" {name} ", text)
        self.assertNotIn("'=sum", text)

    def test_a_run_that_was_stopped_is_drawn_from_its_checkpoint(self):
        process = self.start("run --problem sod --cells 40 --dt 1e-9 --checkpoint-seconds 0 --threads 1 --out o")
        self.wait_for("o/checkpoint.h5", process)
        process.send_signal(signal.SIGTERM)
        process.communicate(timeout=60)
        text, figures = self.report()
        self.assertEqual(figures, {"solution"})
        self.assertRegex(text, r"did not finish\s+This is checkpoint.h5, .* of 0.2\..*--resume")

    def test_exit_statuses(self):
        self.refused(".", "holds no results", program="cesaro-plot")
        self.refused("absent", "not a folder", program="cesaro-plot")
        shutil.copytree(DATA / "format_1/study", self.folder / "stopped")
        self.refused("stopped", "ldcu/checkpoint.h5: repeat the study's command with --resume", program="cesaro-plot")
        self.made("run --problem sod --cells 12")
        (self.folder / "o/report.html").mkdir()
        self.assertIn("report.html", self.cesaro("o", program="cesaro-plot", status=1)[1])
        self.set_attributes("o/solution.h5", format_version=2)
        self.refused("o", "format_version 2", program="cesaro-plot")


if __name__ == "__main__":
    unittest.main()

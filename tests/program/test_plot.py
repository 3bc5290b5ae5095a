"""cesaro-plot draws each kind of output."""

import re
import unittest

from PIL import Image

from support import ProgramTest

FIGURES = {"histories", "cesaro", "cesaro_time_average", "energy_defect"}
OF_MEMBERS = {"density", "time_average", "convergence"}


class Plot(ProgramTest):
    def figures(self, command):
        self.cesaro(f"{command} --out o --overwrite")
        self.assertEqual(self.cesaro("o", program="cesaro-plot"), ("o/report.html\n", ""))
        names = re.findall(r'<img src="report_(\w+)\.(\w+)"', (self.folder / "o/report.html").read_text())
        for name, extension in names:
            with Image.open(self.folder / f"o/report_{name}.{extension}") as image:
                self.assertGreater(len(set(image.convert("L").getdata())), 20, name)
                self.assertEqual(image.n_frames, 4 if name == "snapshots" else 1)
        self.cesaro("run --problem sod --cells 4 --out o --overwrite")
        self.assertEqual(list((self.folder / "o").glob("report*")), [])
        return {name for name, _ in names}

    def test_studies(self):
        self.assertEqual(self.figures("study --problem config3 --flux ldcu,vfv --orders 1,2,3 --cells 12"),
                         FIGURES | OF_MEMBERS | {"pdfs"})
        self.assertEqual(self.figures("study --problem sod --flux vfv --meshes 10,20 --consistency"),
                         FIGURES | OF_MEMBERS | {"consistency"})
        self.assertEqual(self.figures("study --draws 2 --flux ldcu --cells 22 --t-end 0 --window 0,1,0,0.1"),
                         FIGURES | {"variance", "pdfs"})

    def test_runs(self):
        (self.folder / "random.py").write_text("raise SystemExit('a file of the user was imported')")
        self.assertEqual(self.figures("run --problem config4 --cells 12 --snapshots 3"), {"solution", "snapshots"})
        self.assertEqual(self.figures("run --problem sod --cells 12"), {"solution"})

    def test_text_stays_text_and_newer_files_are_refused(self):
        self.refused(".", "holds no results", program="cesaro-plot")
        self.cesaro("run --problem sod --cells 12 --out o")
        with self.open("o/solution.h5", "r+") as file:
            file.attrs["problem"] = "<script>"
        self.cesaro("o", program="cesaro-plot")
        self.assertNotIn("<script>", (self.folder / "o/report.html").read_text())
        with self.open("o/solution.h5", "r+") as file:
            file.attrs["format_version"] = 2
        self.refused("o", "format_version 2", program="cesaro-plot")


if __name__ == "__main__":
    unittest.main()

"""The example of a user's flux on a user's flow, as a project outside the checkout."""

# label: long
# needs: cesaro::mpi

import os
import re
import shutil
import signal
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "tests/program"))

from support import ProgramTest  # noqa: E402
from launching import ranks  # noqa: E402

STUDY = "study --cells 96"


class OwnFlux(ProgramTest):
    def call(self, *command):
        result = subprocess.run(command, cwd=self.folder, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(result.returncode, 0, result.stdout)
        return result.stdout

    def build(self, *flags, targets=()):
        self.call("cmake", "-S", "project", "-B", "build", "-GNinja", *flags)
        return self.call("cmake", "--build", "build", "--parallel", "2", *targets)

    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples/own_flux", self.folder / "project")
        self.bubble = self.folder / "build/bubble"

    def test_from_an_installed_prefix(self):
        self.call("cmake", "--install", os.environ["CESARO_BUILD"], "--prefix", "prefix")
        log = self.build(f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}", "-DCMAKE_CXX_FLAGS=-O1")
        self.assertEqual(len(re.findall(r"Building .*/studies\.cpp", log)), 1)
        self.assertRegex(self.cesaro(f"{STUDY} --out whole", program=self.bubble)[0], r"\nroe .*\nldcu ")

        process = self.start(f"{STUDY} --out split --checkpoint-seconds 0.1", program=self.bubble)
        self.wait_for("split/roe/checkpoint.h5", process)
        process.send_signal(signal.SIGKILL)
        process.communicate()
        _, errors = self.cesaro(f"{STUDY} --out split --resume", program=self.bubble, launcher=ranks(2))
        self.assertIn("Resuming roe", errors)
        self.assert_same_results("whole", "split")

        self.cesaro("split", program=self.folder / "prefix/bin/cesaro-plot")
        self.assertRegex((self.folder / "split/report.html").read_text(), r"(?s)shock-bubble.*roe.*<img")

        self.call("build/bubble_study")
        for library, program in zip(self.table("results/criteria.csv"), self.table("whole/criteria.csv")):
            self.assertEqual(library["flux"], program["flux"])
            self.assertGreater(float(library["energy_defect"]), 1e-4)
            self.assertAlmostEqual(float(library["energy_defect"]) / float(program["energy_defect"]), 1, delta=0.01)

        os.utime(self.folder / "project/own_flux.hpp")
        self.assertEqual(sorted(re.findall(r"Building .*/(\w+)\.cpp", self.call("cmake", "--build", "build"))),
                         ["program", "study"])

    def test_by_the_manuals_fetch_content(self):
        shutil.copytree(ROOT, self.folder / "origin", ignore=shutil.ignore_patterns(".*", "build", "results"))
        for command in ("init -b main", "add .", "-c user.name=test -c user.email=test@example.invalid commit -m all"):
            self.call("git", "-C", "origin", *command.split())
        manual = (ROOT / "docs/embedding.md").read_text()
        [snippet] = re.findall(r"```cmake\n([^`]*FetchContent_Declare[^`]*)```", manual)
        recipe = self.folder / "project/CMakeLists.txt"
        recipe.write_text(re.sub(r"find_package.*\n", snippet, recipe.read_text()))
        self.build(f"-DCESARO_SOURCE=file://{self.folder}/origin", targets=("--target", "bubble"))
        self.cesaro("study --cells 12 --t-end 0.1 --samples 2 --orders 1,2 --out o", program=self.bubble,
                    launcher=ranks(2))
        self.cesaro("o", program=self.folder / "build/_deps/cesaro-build/bin/cesaro-plot")
        self.assertIn("roe", (self.folder / "o/report.html").read_text())

    def test_it_is_short(self):
        files = [path for path in (ROOT / "examples/own_flux").iterdir() if path.name != "own_flux.hpp"]
        self.assertLessEqual(sum(bool(line) for path in files for line in path.read_text().splitlines()), 25)


if __name__ == "__main__":
    unittest.main(defaultTest="OwnFlux")

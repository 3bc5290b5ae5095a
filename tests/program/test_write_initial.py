"""cesaro.write_initial writes what the program reads, and refuses what it would refuse."""

import errno
import os
import re
import unittest
from pathlib import Path
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from package_support import PackageTest, cesaro

RAMP = np.arange(1, 7).reshape(2, 3)
VALID = {"density": RAMP, "velocity_x": 2, "velocity_y": -RAMP, "pressure": 0.5}
BLOCK = np.arange(1, 25).reshape(2, 3, 4)
IN_3D = {"density": BLOCK, "velocity_x": 2, "velocity_y": -BLOCK, "velocity_z": BLOCK / 8, "pressure": 0.5}
CONSERVED = {"velocity_x": None, "velocity_y": None, "pressure": None, "momentum_x": 2, "momentum_y": 0}


def with_last_cell(value):
    return np.where(RAMP == 6, value, RAMP)


class WriteInitial(PackageTest):
    def write(self, name="in.h5", **changes):
        cesaro.write_initial(self.folder / name, **{**VALID, **changes})

    def test_the_program_adopts_the_data_the_domain_and_gamma(self):
        self.write(domain=[0, 3, -1, 1], gamma=2)
        run = self.made("run --initial in.h5 --boundary free --t-end 0")
        self.assertEqual((run.domain, run.settings["gamma"]), ((0, 3, -1, 1), 2))
        for name, values in VALID.items():
            assert_allclose(run[name], values, rtol=1e-12)

    def test_conserved_variables_in_1d(self):
        cesaro.write_initial(self.folder / "in.h5", density=[1, 2], momentum_x=np.float32([1, -1]), energy=3)
        run = self.made("run --initial in.h5 --boundary free --t-end 0")
        self.assertEqual((run.domain, run.settings["gamma"]), ((0, 1), 1.4))
        assert_array_equal(run["velocity_x"], [1, -0.5])

    def test_the_file_in_3d(self):
        self.write(**IN_3D, domain=(0, 4, -3, 0, 1, 2))
        with self.open("in.h5") as file:
            self.assertEqual({name: file[name].shape for name in file}, dict.fromkeys(IN_3D, (2, 3, 4)))
            assert_array_equal(file["velocity_z"], BLOCK / 8)
            assert_array_equal(file.attrs["domain"], [0, 4, -3, 0, 1, 2])

    def test_the_program_adopts_data_in_3d(self):
        self.write(**IN_3D, domain=(0, 4, -3, 0, 1, 2))
        run = self.made("run --initial in.h5 --boundary free --t-end 0")
        assert_allclose(run.z, [1.25, 1.75])
        for name, values in IN_3D.items():
            assert_allclose(run[name], values, rtol=1e-10)

    def test_the_manuals_example_of_x_first(self):
        manual = (Path(__file__).parents[2] / "docs/own-data.md").read_text(encoding="utf-8")
        [code] = [block for block in re.findall(r"```python\n(.*?)```", manual, re.DOTALL) if "axes=" in block]
        exec(code.replace("x_first.h5", str(self.folder / "in.h5")), {})
        run = self.made("run --initial in.h5 --boundary free --t-end 0")
        x, y = np.meshgrid(run.x, run.y)
        assert_allclose([run["density"], run["velocity_x"]], [1 + x, y], rtol=1e-14)

    def test_bad_data_name_the_cause_and_leave_the_earlier_file(self):
        self.write()
        earlier = (self.folder / "in.h5").read_bytes()
        for changes, cause in [
                ({"density": with_last_cell(0)}, r"density must be positive, but is 0 in the cell \[1, 2\]$"),
                ({"pressure": -RAMP}, r"pressure must be positive, but is -1 in the cell \[0, 0\] .* 5 more"),
                ({"velocity_x": with_last_cell(np.nan)}, r"velocity_x must be finite, but is nan .*\[1, 2\]"),
                ({"velocity_x": np.ma.masked_equal(RAMP, 2)}, r"velocity_x is masked in the cell \[0, 1\]"),
                ({"velocity_x": with_last_cell(1e200)}, r"total energy must be finite.*\[1, 2\]"),
                ({"pressure": with_last_cell(1e-20)}, r"lost in rounding.*\[1, 2\]"),
                ({**CONSERVED, "energy": 2}, r"less the kinetic energy must be positive, but is 0 .*\[0, 0\]$"),
                ({"pressure": RAMP.T}, r"pressure has the shape \(3, 2\), but density has \(2, 3\)"),
                ({"pressure": RAMP[0]}, r"pressure has the shape \(3,\)"),
                ({"pressure": RAMP * 1j}, "real numbers"),
                ({"density": np.ones((2, 2, 2, 2))}, r"must have \(nz, ny, nx\), \(ny, nx\) or \(nx\)"),
                ({"velocity_z": 0}, "velocity_z does not belong: in 2-D"),
                ({**IN_3D, "velocity_z": None}, "velocity_z is missing: in 3-D"),
                ({**IN_3D, "pressure": 24 - BLOCK}, r"pressure must be positive.* in the cell \[1, 2, 3\]$"),
                ({**IN_3D, "domain": (0, 1, 0, 1, 1, 1)}, "z0 < z1"),
                ({"density": []}, "at least one cell"),
                ({"density": 1, "velocity_y": 0}, "at least one must be an array"),
                ({"density": [1, 2], "velocity_y": 0}, "velocity_y does not belong: in 1-D"),
                ({"velocity_y": None}, "velocity_y is missing"),
                ({"energy": 9}, "energy does not belong"),
                ({"domain": (0, 1)}, r"is \(x0, x1, y0, y1\)"),
                ({"domain": (0, 1, 1, 0)}, "y0 < y1"),
                ({"gamma": 1}, "above 1")]:
            with self.subTest(cause), self.assertRaisesRegex(cesaro.InputError, cause):
                self.write(**changes)
        self.assertEqual((self.folder / "in.h5").read_bytes(), earlier)

    def test_a_full_disk_leaves_the_earlier_file_and_nothing_else(self):
        (self.folder / "in.h5").write_text("earlier")
        with mock.patch("os.fsync", side_effect=OSError(errno.ENOSPC, "No space left")):
            with self.assertRaisesRegex(OSError, "No space left.*in.h5"):
                self.write()
        self.assertEqual({path.name: path.read_text() for path in self.folder.iterdir()}, {"in.h5": "earlier"})

    def test_links_and_modes_stay_also_where_files_cannot_be_synced(self):
        (self.folder / "target.h5").touch(0o600)
        os.symlink("target.h5", self.folder / "in.h5")
        with mock.patch("os.fsync", side_effect=OSError(errno.EINVAL, "Invalid argument")):
            self.write()
        self.assertEqual((self.folder / "target.h5").stat().st_mode & 0o777, 0o600)
        with self.open("target.h5") as file:
            assert_array_equal(file["density"], RAMP)


if __name__ == "__main__":
    unittest.main()

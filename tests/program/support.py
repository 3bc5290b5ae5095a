"""Runs the programs as a user would, in a scratch folder."""

import csv
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import h5py
import numpy as np

BIN = Path(os.environ["CESARO_BIN"])
DATA = Path(__file__).parents[1] / "data"
VARIABLES = ["density", "momentum_x", "momentum_y", "energy"]


def plain(value, file):
    """An attribute as lists. References of dimension scales, and NaN, would compare unequal, so they become names."""
    if isinstance(value, h5py.Reference):
        return file[value].name
    if isinstance(value, (np.ndarray, tuple)):
        return [plain(part, file) for part in (value if isinstance(value, tuple) else value.tolist())]
    value = np.asarray(value).tolist()
    return "nan" if value != value else value


def contents(folder):
    """All results in a folder, but for timings, the command and the number of ranks."""
    found = {}
    for path in sorted(folder.rglob("*")):
        name = str(path.relative_to(folder))
        if path.suffix == ".h5":
            with h5py.File(path) as file:
                def add(item_name, item):
                    for key, value in item.attrs.items():
                        if key not in ("solve_seconds", "ranks", "command"):
                            found[name, item_name, key] = plain(value, file)
                    if isinstance(item, h5py.Dataset):
                        found[name, item_name] = item[()].tobytes()
                add("/", file)
                file.visititems(add)
        elif path.is_file():
            found[name] = path.read_bytes()
    return found


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def start(self, arguments, launcher=(), program="cesaro", **options):
        process = subprocess.Popen([*launcher, BIN / program, *arguments.split()], cwd=self.folder, text=True,
                                   stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options)
        self.addCleanup(process.kill)
        return process

    def cesaro(self, arguments, status=0, **options):
        """Returns standard output and standard error."""
        process = self.start(arguments, **options)
        output, errors = process.communicate(timeout=300)
        self.assertEqual(process.returncode, status, f"{arguments}\n{errors}")
        return output, errors

    def refused(self, arguments, cause, **options):
        _, errors = self.cesaro(arguments, status=2, **options)
        self.assertIn(cause, errors)
        self.assertEqual(len(errors.splitlines()), 1, errors)

    def wait_for(self, name, process):
        while not (self.folder / name).exists():
            self.assertIsNone(process.poll(), f"the program ended before it wrote {name}")
            time.sleep(0.001)

    def open(self, name, mode="r"):
        return h5py.File(self.folder / name, mode)

    def table(self, name):
        with open(self.folder / name) as file:
            return list(csv.DictReader(file))

    def assert_same_results(self, first, second):
        a, b = contents(self.folder / first), contents(self.folder / second)
        self.assertTrue(a)
        self.assertEqual([key for key in {*a, *b} if a.get(key) != b.get(key)], [])

    def write_initial(self, name="in.h5", shape=(5, 7), **changes):
        """The density is x + 100 y, in the cells' indices, plus 1."""
        indices = np.indices(shape)
        data = {"density": 1.0 + indices[-1] + (100 * indices[0] if len(shape) == 2 else 0),
                "velocity_x": np.full(shape, 2.0), "velocity_y": np.full(shape, -1.0), "pressure": np.full(shape, 4.0)}
        data = {key: value for key, value in {**data, **changes}.items() if value is not None}
        with self.open(name, "w") as file:
            file.update(data)
        return data

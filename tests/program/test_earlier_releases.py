"""What earlier releases stored opens in Python, resumes, and is overwritten cleanly."""

# label: quick

import shutil
import unittest

import h5py
import numpy as np

from package_support import PackageTest, cesaro
from support import DATA

# On 4 × 3 × 5 cells, WENO's weights turn the last digit into the fifth, in release 1.1 too.
AMPLIFIES_ROUNDING = "vortex_3d_stopped"
CONTROLS = 8
# The hybrid's method at open sides and its default step have been corrected since release 1.2.
METHOD_WAS_CORRECTED = {"hybrid_open", "hybrid_open_stopped"}


def fixtures(*releases):
    for release in releases:
        for line in (DATA / release / "commands.txt").read_text().splitlines():
            name, is_command, command = line.partition(": ")
            if is_command:
                yield DATA / release / name, command


def items_of(path):
    """Every dataset's numbers, and the names of the attributes."""
    found = {}

    def add(name, item):
        found.update({(name, attribute): None for attribute in item.attrs})
        if isinstance(item, h5py.Dataset):
            found[name] = item[()]

    with h5py.File(path) as file:
        add("/", file)
        file.visititems(add)
    return found


def write_members(folder):
    """The members of release 1.2's import. Their numbers are exact in binary, and so are the same on every machine."""
    for name, cells in (("coarse", 4), ("fine", 8)):
        (folder / name).mkdir()
        for k in range(2):
            with h5py.File(folder / name / f"{k}.h5", "w") as file:
                file.update(density=1 + (k + 1) * np.arange(cells) / cells, velocity_x=0.5, pressure=1, time=k / 4)


class EarlierReleases(PackageTest):
    def setUp(self):
        super().setUp()
        write_members(self.folder)

    def each_copy(self, *releases):
        for source, command in fixtures(*releases):
            shutil.rmtree(self.folder / "o", ignore_errors=True)
            shutil.copytree(source, self.folder / "o")
            yield source, command

    def test_they_resume(self):
        for source, command in self.each_copy("format_1", "release_1", "release_1_1"):
            with self.subTest(source):
                # One of them lacks the XDMF file that marks a run as complete, and has no step to take.
                self.assertRegex(self.cesaro(f"{command} --out o --resume")[1], "Resuming|already| in 0 steps")
                self.assertTrue(cesaro.open(self.folder / "o").finished)
                self.refused(f"{command} --max-dt 1 --out o --resume", "max_dt is 'unset'")

    def test_those_of_release_1_2_resume_with_their_record_of_owners_and_without(self):
        for has_record in (True, False):
            for source, command in self.each_copy("release_1_2"):
                with self.subTest(source=source.name, has_record=has_record):
                    self.assertTrue((source / ".cesaro-files").exists())
                    if not has_record:
                        (self.folder / "o/.cesaro-files").unlink()
                    errors = self.cesaro(f"{command} --out o --resume")[1]
                    if command.startswith("converge"):
                        self.assertEqual([row["seconds"] for row in self.table("o/errors.csv")[:2]],
                                         [row["seconds"] for row in self.table(source / "errors.csv")[:2]])
                    else:
                        self.assertRegex(errors, "Resuming|already")
                    self.assertTrue(cesaro.open(self.folder / "o").finished)
                    self.refused(f"{command} --gamma 1.5 --out o --resume", "gamma")

    def test_a_hybrid_whose_method_was_corrected_ends_near_its_release(self):
        [(source, command)] = [entry for entry in fixtures("release_1_2") if entry[0].name == "hybrid_open_stopped"]
        shutil.copytree(source, self.folder / "o")
        resumed, then = self.made(f"{command} --resume"), cesaro.open(source.with_name("hybrid_open"))
        self.assertEqual(resumed.time, then.time)
        # One cell's share of the jump in the density, which is 0.875.
        self.assertLess(abs(resumed["density"] - then["density"]).mean(), 0.875 / 48)

    def test_an_error_table_loses_the_rates_that_release_1_2_took_from_rounding(self):
        for source, command in self.each_copy("release_1_2"):
            if command.startswith("converge"):
                then = cesaro.open(source.with_name("errors")).tables["errors"]
                now = self.made(f"{command} --resume").tables["errors"]
                np.testing.assert_allclose(now["l1"], then["l1"], atol=1e-15)
                np.testing.assert_allclose(now["rate"], [*then["rate"][:3], np.nan, np.nan, np.nan], atol=1e-3)
                self.assertEqual(now["note"].tolist(), [""] * 3 + ["rounding"] * 3)

    def test_a_checkpoint_of_release_1_0_ends_as_an_unbroken_run_does(self):
        for source, command in self.each_copy("format_1"):
            with self.subTest(source):
                self.assertIn("Resuming", self.cesaro(f"{command} --out o --resume")[1])
                self.cesaro(f"{command} --out whole --overwrite")
                result = "solution.h5" if source.name == "run" else "ldcu/study.h5"
                datasets = ["energy"] if source.name == "run" else ["cesaro_2/density_time_average", "time_averages"]
                with self.open(f"o/{result}") as resumed, self.open(f"whole/{result}") as whole:
                    for dataset in datasets:
                        # Another compiler or processor may have made the fixture.
                        np.testing.assert_allclose(resumed[dataset], whole[dataset], atol=1e-10)

    def test_a_stopped_job_ends_as_its_release_ended_it(self):
        for source, command in self.each_copy("release_1_1", "release_1_2"):
            # An error table holds seconds, and has a test of its own.
            if source.name in METHOD_WAS_CORRECTED or command.startswith("converge"):
                continue
            finished = source.with_name(source.name.removesuffix("_stopped"))
            self.cesaro(f"{command} --out o --resume")
            for path in finished.rglob("*"):
                with self.subTest(source=source.name, file=path.name):
                    own = self.folder / "o" / path.relative_to(finished)
                    if path.suffix == ".h5":
                        self.assert_close(items_of(own), items_of(path), source.name == AMPLIFIES_ROUNDING)
                    elif path.suffix == ".csv":
                        self.assertEqual(own.read_text().count("\n"), path.read_text().count("\n"))

    def assert_close(self, found, expected, is_sensitive):
        self.assertLessEqual(expected.keys(), found.keys())
        for name, numbers in expected.items():
            # Another processor may have made the fixture, and a PDF turns rounding into a change of bin.
            # Since that release, a viscous budget takes one-sided gradients at the tube's open ends.
            if numbers is not None and "pdf" not in name and name != "dissipation":
                np.testing.assert_allclose(found[name], numbers, atol=self.tolerance(name, is_sensitive), err_msg=name)

    def tolerance(self, name, is_sensitive):
        """A flow that amplifies rounding is held to what a few changes in the last digit of its viscosity do to it."""
        if not is_sensitive:
            return 1e-10
        if not (self.folder / "control_0").exists():
            command = dict((source.name, command) for source, command in fixtures("release_1_1"))[AMPLIFIES_ROUNDING]
            for k in range(CONTROLS):
                self.cesaro(command.replace("0.05", repr(0.05 * (1 + k * 1e-15))) + f" --out control_{k}")
        ends = [items_of(self.folder / f"control_{k}/solution.h5")[name] for k in range(CONTROLS)]
        return 1e-10 + 2 * np.ptp(ends, axis=0).max()

    def test_they_open_and_are_drawn(self):
        for source, _ in self.each_copy("release_1", "release_1_1", "release_1_2"):
            if list(source.glob("*.csv")) or list(source.glob("*.h5")):
                with self.subTest(source):
                    self.assertEqual(cesaro.open(self.folder / "o").finished, "stopped" not in source.name)
                    self.report_without_pixels()

    def test_they_are_overwritten_cleanly_and_a_users_files_stay(self):
        mine = ["notes.txt", "report_mine.png", "ldcu.csv", "solution_0009.h5"]
        for source, _ in self.each_copy("format_1", "release_1", "release_1_1", "release_1_2"):
            with self.subTest(source):
                for name in mine:
                    (self.folder / "o" / name).write_text("mine")
                self.refused("run --problem sod --cells 4 --out o", "earlier results")
                self.cesaro("run --problem sod --cells 4 --out o --overwrite")
                self.assertCountEqual([path.name for path in (self.folder / "o").iterdir()],
                                      [*mine, "solution.h5", "solution.xdmf", "history.csv", ".cesaro-files"])


if __name__ == "__main__":
    unittest.main()

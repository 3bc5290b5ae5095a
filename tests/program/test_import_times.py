"""The times of imported files, with their units and epochs."""

import shutil
import unittest

import numpy as np
import xarray as xr
from numpy.testing import assert_array_equal

from support import ProgramTest

IMPORT = "import --family f --out o --overwrite --quiet"


class Times(ProgramTest):
    def write(self, member, times, name="time"):
        """Each time is a value that xarray encodes, or a number with its units. The densities count the files."""
        shutil.rmtree(self.folder / member, ignore_errors=True)
        (self.folder / member).mkdir()
        for number, time in enumerate(times):
            if isinstance(time, tuple):
                time = ((), time[0], {"units": time[1]})
            data = xr.Dataset({"density": ("x", np.full(3, 1.0 + number)), "u": 0.0, "p": 1.0, name: time})
            data.to_netcdf(self.folder / member / f"{number}.nc")

    def assert_times(self, members, times, caution=None):
        errors = self.cesaro(f"{IMPORT} {members}")[1]
        self.assertRegex(errors, f"^caution: .*{caution}.*\n$" if caution else "^$")
        history = self.table("o/f/history.csv")
        assert_array_equal([float(row["time"]) for row in history], times)
        self.assertTrue((np.diff([float(row["entropy"]) for row in history]) < 0).all(), "the files are out of order")

    def test_xarray_gives_each_file_its_own_unit(self):
        for nanoseconds in [[0, 30e9, 60e9, 90e9, 120e9], [0, 7, 3e3, 9e6, 1e9, 60e9, 3600e9, 86400e9], [0, 1e9, 2e9]]:
            self.write("a", [np.timedelta64(int(time), "ns") for time in nanoseconds])
            self.assert_times("a", np.array(nanoseconds) / 1e9)

    def test_the_spellings_of_cf_and_members_in_different_units(self):
        since = " since 2000-01-01"
        self.write("a", [(500, "ms" + since), (2, "Secs since 2000-1-1 00:00:00"), (1.5, "min" + since),
                         (1, "hr since 2000-01-01T00:00:00Z"), (0.5, "d" + since), (1, "weeks" + since)])
        seconds = [0.5, 2, 90, 3600, 43200, 604800]
        self.write("b", seconds)
        self.assert_times("a b", seconds)
        self.write("a", [(0, "minutes"), (2, "minutes")])
        self.write("b", [(0, "s"), (120, "s")])
        self.assert_times("a b", [0, 120])
        self.write("b", [(0, "s"), (2, "s")])
        self.refused(f"{IMPORT} a b", "the time 2 against 120")

    def test_times_in_one_unit_keep_their_numbers(self):
        self.write("a", [np.timedelta64(minutes, "m").astype("m8[ns]") for minutes in (0, 1, 2)])
        self.assert_times("a", [0, 1, 2], "in 'minutes', and is not converted to seconds")
        self.assert_times("a --t-end 2", [0, 1, 2])
        self.write("a", [(1, "code units"), 2, (3, "code units")])
        self.assert_times("a", [1, 2, 3])
        self.write("b", [(time, "years") for time in (1, 2, 3)])
        self.assert_times("a b", [1, 2, 3], "which other members do not use")

    def test_a_member_whose_times_cannot_be_compared_is_refused(self):
        start = np.datetime64("2020-02-28T23:59:30", "ns")
        for times, cause in [([start, start + np.timedelta64(30, "s")], "need one epoch"),
                             ([(1, "s since 2000-01-01"), (2, "s since 2000-01-02")], "need one epoch"),
                             ([(1, "months"), (40, "days")], "'months' in a/0.nc and 'days' in a/1.nc"),
                             ([(1, "s"), 2, (3, "min")], "cannot be converted")]:
            self.write("a", times)
            self.refused(f"{IMPORT} a", cause)

    def test_members_with_their_own_epochs(self):
        for member, year in [("a", 2000), ("b", 2001)]:
            self.write(member, [(time, f"seconds since {year}-01-01") for time in (0, 5)])
        self.assert_times("a b", [0, 5], "each member's epoch is taken as its time 0")

    def test_a_temperature_is_no_time(self):
        for others, time in [({"T": 300}, 0), ({"T": 300, "t": 2}, 2), ({"T": 300, "Time": 2}, 2)]:
            self.write_initial(**others)
            errors = self.cesaro(f"{IMPORT} in.h5")[1]
            self.assertEqual("states no time" in errors, time == 0)
            self.assertEqual(float(self.table("o/f/history.csv")[0]["time"]), time)
        self.write("a", [(1, "s"), (2, "s")], name="T")
        self.assert_times("a", [1, 2])
        self.write("a", [1, 2], name="T")
        self.assert_times("a", [1, 2], "may be a temperature")


if __name__ == "__main__":
    unittest.main()

"""A run goes on to a later end time."""

import signal
import unittest
import xml.etree.ElementTree as ElementTree

import numpy as np

from support import ProgramTest, contents

RUN = "run --problem config4 --cells 13x10 --boundary inflow --viscosity 0.01 --sutherland 0.4"


class Continuing(ProgramTest):
    def series(self, folder):
        root = ElementTree.parse(self.folder / folder / "snapshots.xdmf")
        return [float(time.get("Value")) for time in root.iterfind(".//Time")]

    def test_a_finished_run_goes_on_with_the_bits_of_one_that_landed_there(self):
        self.cesaro(f"{RUN} --t-end 0.5 --snapshots 4 --out whole")
        self.cesaro(f"{RUN} --t-end 0.25 --snapshots 2 --out o")
        before = contents(self.folder / "o")
        rows = self.table("o/history.csv")
        self.cesaro(f"{RUN} --t-end 0.5 --snapshots 4 --out o --resume")
        after = contents(self.folder / "o")
        for key in before:
            if isinstance(key, tuple):
                self.assertEqual(after[(key[0].replace("solution", "solution_0001"), *key[1:])], before[key])
        self.assertEqual(self.table("o/history.csv")[:len(rows)], rows)
        self.assertEqual(self.series("o"), [0, 0.125, 0.25, 0.375, 0.5])
        for name in ("solution.h5", "snapshot_0003.h5"):
            with self.open(f"o/{name}") as continued, self.open(f"whole/{name}") as whole:
                np.testing.assert_array_equal(continued["energy"], whole["energy"])
                self.assertEqual(continued.attrs["steps"], whole.attrs["steps"])
        self.assertIn("already complete", self.cesaro(f"{RUN} --t-end 0.5 --snapshots 4 --out o --resume")[1])
        self.refused(f"{RUN} --t-end 0.3 --snapshots 4 --out o --resume", "only go on to a later one")
        self.cesaro(f"{RUN} --t-end 0.6 --snapshots 1 --out o --resume")
        self.assertEqual(self.series("o"), [0, 0.125, 0.25, 0.375, 0.5, 0.6])
        self.cesaro(f"{RUN} --t-end 0 --out o --overwrite")
        self.assertEqual({path.name for path in (self.folder / "o").iterdir()},
                         {"solution.h5", "solution.xdmf", "history.csv", ".cesaro-files"})

    def test_a_stopped_run_can_be_looked_at_and_goes_on(self):
        process = self.start(f"{RUN} --t-end 40 --snapshots 40 --out o")
        self.wait_for("o/snapshot_0002.xdmf", process)
        process.send_signal(signal.SIGTERM)
        process.communicate()
        times = self.series("o")
        self.assertEqual(len(times), len(list((self.folder / "o").glob("snapshot_*.h5"))))
        self.assertIn("Resuming", self.cesaro(f"{RUN} --t-end 41 --snapshots 1 --out o --resume")[1])
        self.assertEqual(self.series("o"), [*times, 41])

    def times_of_snapshots(self):
        times = {}
        for path in sorted((self.folder / "o").glob("snapshot_*.h5")):
            with self.open(path) as file:
                times[int(path.stem[-4:])] = file.attrs["time"]
        return times

    def stop_at(self, command, name, stop=signal.SIGTERM):
        process = self.start(command)
        self.wait_for(name, process)
        process.send_signal(stop)
        process.communicate()

    def test_snapshots_go_on_from_the_highest_number_that_is_left(self):
        self.cesaro(f"{RUN} --t-end 0.625 --snapshots 5 --out o")
        for name in ("snapshot_0001.h5", "snapshot_0002.h5", "snapshot_0005.h5"):
            (self.folder / "o" / name).unlink()
        self.cesaro(f"{RUN} --t-end 1 --snapshots 8 --out o --resume")
        times = {0: 0, 3: 0.375, 4: 0.5, 5: 0.625, 6: 0.75, 7: 0.875, 8: 1}
        self.assertEqual(self.times_of_snapshots(), times)
        self.assertEqual(self.series("o"), list(times.values()))

    def test_any_end_beyond_the_time_reached_is_taken_and_no_other(self):
        self.stop_at(f"{RUN} --t-end 1e6 --snapshots 1 --out o", "o/snapshot_0000.xdmf")
        with self.open("o/checkpoint.h5") as file:
            end = float(file["run/time"][0]) + 1
        self.assertIn("Resuming", self.cesaro(f"{RUN} --t-end {end} --out o --resume")[1])

        # The checkpoint is then of the earlier end, and the last snapshot beyond it.
        longer = f"{RUN} --t-end {1000 * end} --snapshots 500 --out o --resume"
        self.stop_at(longer, "o/snapshot_0001.xdmf", signal.SIGKILL)
        self.refused(f"{RUN} --t-end {end} --out o --resume", "has reached the time")
        (self.folder / "o/checkpoint.h5").unlink()
        another = RUN.replace("config4", "config3")
        self.refused(f"{another} --t-end {2000 * end} --out o --resume", "problem is 'config4'")

    def test_a_sample_time_that_differs_by_rounding_gets_no_second_row(self):
        self.cesaro(f"{RUN} --t-end 0.3 --samples 3 --out o")
        self.cesaro(f"{RUN} --t-end 0.4 --samples 4 --out o --resume")
        np.testing.assert_allclose([float(row["time"]) for row in self.table("o/history.csv")], [0, 0.1, 0.2, 0.3, 0.4])

    def test_a_study_says_why_it_cannot(self):
        study = "study --problem sod --cells 10 --flux ldcu --orders 1 --out o --resume"
        self.cesaro(study)
        self.refused(f"{study} --t-end 1", "sample times would move")


if __name__ == "__main__":
    unittest.main()

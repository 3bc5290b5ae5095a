"""cesaro import."""

import shutil
import unittest

import numpy as np

from package_support import PackageTest, cesaro
from support import contents

FLOW = "--problem kh --noise 0.05 --t-end 0.06 --flux ldcu"


class Import(PackageTest):
    def write(self, name, time, cells=(4, 6), density=1.0, **others):
        (self.folder / name).parent.mkdir(exist_ok=True)
        cesaro.write_initial(self.folder / name, density=np.full(cells, density), velocity_x=0, velocity_y=0,
                             pressure=1, time=time, **others)

    def assert_same_family(self, first, second):
        for table in ["criteria.csv", "convergence.csv", "ldcu/history.csv", "structure_functions.csv",
                      *(["dissipation.csv"] if (self.folder / second / "dissipation.csv").exists() else [])]:
            own, expected = (self.table(f"{folder}/{table}") for folder in (first, second))
            self.assertEqual(len(own), len(expected))
            for name in own[0].keys() - {"flux", "member", "quantity"}:
                np.testing.assert_allclose([float(row[name]) for row in own], [float(row[name]) for row in expected],
                                           rtol=1e-12, atol=1e-14, err_msg=f"{table}: {name}")
        own, expected = (cesaro.open(self.folder / folder).families["ldcu"] for folder in (first, second))
        for name in ["density", "energy_defect", "reynolds_xy"]:
            np.testing.assert_array_equal(own.average[name], expected.average[name])
        np.testing.assert_array_equal(own.windows[2].cesaro_pdf, expected.windows[2].cesaro_pdf)

    def test_our_own_runs_give_the_studys_tables(self):
        for members, runs in [("--cells 20x14 --orders 1,2,5", [f"--cells 20x14 --order {r}" for r in (1, 2, 5)]),
                              ("--meshes 12,24", ["--cells 12", "--cells 24"]),
                              ("--cells 12 --viscosities 0.01,0.002",
                               [f"--cells 12 --viscosity {mu}" for mu in (0.01, 0.002)])]:
            with self.subTest(members):
                self.cesaro(f"study {FLOW} {members} --samples 3 --structure-functions --out study --overwrite")
                for number, flags in enumerate(runs):
                    self.cesaro(f"run {FLOW} {flags} --snapshots 3 --out run{number} --overwrite")
                folders = " ".join(f"run{number}" for number in range(len(runs)))
                self.cesaro(f"import --family ldcu --out o --overwrite {folders}")
                self.assert_same_family("o", "study")
                self.assertIn("imported", self.report_without_pixels()[0])

    def test_it_stands_beside_our_families_whichever_comes_first(self):
        study = f"study {FLOW} --cells 12 --orders 2 --samples 3 --window 0,1,0,0.5"
        self.cesaro(f"run {FLOW} --cells 12 --order 2 --snapshots 3 --out ours")
        for number, snapshot in enumerate(cesaro.open(self.folder / "ours").snapshots):
            finer = {name: np.kron(snapshot[name], np.ones((2, 2)))
                     for name in ("density", "velocity_x", "velocity_y", "pressure")}
            (self.folder / "theirs").mkdir(exist_ok=True)
            with self.open(f"theirs/{'dacb'[number]}.hdf5", "w") as file:
                file.update(finer, t=np.float32(snapshot.time))
        self.cesaro(f"{study} --out o")
        self.cesaro("import --family theirs --out o --resume theirs")
        self.cesaro("import --family theirs --out first --cells 12 --window 0,1,0,0.5 --t-end 0.06 theirs")
        self.cesaro(f"{study} --out first --resume")
        for folder in ("o", "first"):
            distances = self.table(f"{folder}/distances.csv")
            self.assertEqual([row["distance"] for row in distances], ["l1_density", "wasserstein_window_1"])
            self.assertLess(max(float(row["value"]) for row in distances), 1e-14)
        before = contents(self.folder / "o")
        self.assertIn("already", self.cesaro("import --family theirs --out o --resume theirs")[1])
        self.refused("import --family theirs --out o --resume ours", "other members")
        self.refused("import --family other --out o --resume --gamma 2 theirs", "gamma is '1.4'")
        self.refused("import --family other --out o --resume ours/snapshot_0001.h5", "t_end is '0.06'")
        self.refused("import --family other --out o theirs", "earlier results")
        self.assertEqual(contents(self.folder / "o"), before)

    def test_time_averages_are_over_the_snapshots_in_the_order_of_their_times(self):
        for name, time, density in [("z", 0, 1.0), ("10", 3, 4.0), ("9", 1, 2.0)]:
            self.write(f"member/{name}.h5", time, density=density, domain=(0, 2, 0, 1), gamma=2)
        (self.folder / "member/notes.txt").write_text("passed over")
        family = self.made("import --family f member").families["f"]
        np.testing.assert_allclose(family.average["density_time_average"], (1.5 + 2 * 3) / 3)
        np.testing.assert_array_equal(family.history["time"], [0, 1, 3])
        self.assertEqual((family.domain, family.settings["gamma"], family.labels), ((0, 2, 0, 1), 2, ["member"]))

    def test_one_time_alone_gives_no_time_average_and_says_so(self):
        self.write("a.h5", 0.06, (12, 12), 1.0)
        self.write("b/a.h5", 0.06, (12, 12), 3.0)
        self.assertIn("one time alone", self.cesaro("import --family f --out o a.h5 b/a.h5")[1])
        study = cesaro.open(self.folder / "o")
        self.assertEqual(study.families["f"].labels, ["member_1", "member_2"])
        np.testing.assert_array_equal(study.families["f"].average["density"], 2)
        self.assertNotIn("density_time_average", study.families["f"].average)
        self.assertTrue(np.isnan(study.tables["criteria"]["entropy"]).all())
        self.assertNotIn("selection", study.tables)
        self.assertIn("no time averages", self.report_without_pixels()[0])

        self.cesaro(f"study {FLOW} --cells 12 --orders 1 --samples 2 --out o --overwrite")
        self.cesaro("import --family f --out o --resume a.h5")
        self.assertEqual({row["flux"] for row in self.table("o/selection.csv")}, {"ldcu"})
        self.report_without_pixels()

    def test_members_that_do_not_belong_together_are_refused_by_name(self):
        self.write("a.h5", 1, gamma=1.4, domain=(0, 1, 0, 1))
        for changes, cause in [({"time": 1.01}, "the time 1.01 against 1"), ({"gamma": 2}, "the gamma is 2 in b.h5"),
                               ({"domain": (0, 2, 0, 1)}, "the domain is 0,2,0,1 in b.h5"),
                               ({"cells": (8, 9)}, "nested"), ({"cells": (4, 12)}, "nested")]:
            self.write("b.h5", **{"time": 1, **changes})
            self.refused("import --family f --out o a.h5 b.h5", cause)
        self.write("series/a.h5", 0)
        self.write("series/b.h5", 1)
        self.refused("import --family f --out o a.h5 series", "have 2 and 1")
        shutil.copy(self.folder / "series/b.h5", self.folder / "series/c.h5")
        self.refused("import --family f --out o series", "both have the time 1")
        self.write("series/c.h5", None)
        self.refused("import --family f --out o series", "c.h5 has no time")
        self.write_initial("bad.h5", pressure=np.full((5, 7), -1.0))
        self.refused("import --family f --out o bad.h5", "bad.h5 are inadmissible")
        self.refused("import --family f --out o absent", "absent")
        self.assertFalse((self.folder / "o").exists())

    def test_a_run_is_not_overwritten_by_its_own_import(self):
        self.cesaro("run --problem sod --cells 8 --snapshots 1 --out o")
        self.refused("import --family f --out o --overwrite o", "among the results that would be replaced")
        self.refused("import --family o --out . o", "where the family's results would go")

    def test_other_sample_times_than_the_studys_get_a_caution(self):
        self.cesaro(f"study {FLOW} --cells 12 --orders 1 --samples 2 --out o")
        for name, middle in [("even", 0.03), ("uneven", 0.01)]:
            for time in (0, middle, 0.06):
                self.write(f"{name}/{time}.h5", time, (12, 12))
            errors = self.cesaro(f"import --family {name} --out o --resume {name}")[1]
            self.assertEqual("different times" in errors, name == "uneven")


if __name__ == "__main__":
    unittest.main()

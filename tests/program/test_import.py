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

    def test_every_file_of_a_member_is_checked(self):
        centres = (np.arange(7) + 0.5) / 7
        for member in "ab":
            (self.folder / member).mkdir()
            for time in range(4):
                self.write_initial(f"{member}/{time}.h5", time=time, x=centres + (time if member == "b" else 0),
                                   velocity_z=max(time - 2, 0) if member == "a" else None)
        cautions = self.cesaro("import --family f --quiet a b")[1].splitlines()
        self.assertEqual(len(cautions), 2, cautions)
        self.assertIn("coordinates in b/1.h5 do not fit", cautions[0])
        self.assertIn("a/3.h5: 'velocity_z' is not 0", cautions[1])

    def test_our_own_runs_of_other_flows_get_a_caution(self):
        run = f"run {FLOW} --cells 12 --order 1 --snapshots 2 --overwrite"
        study = f"study {FLOW} --cells 12 --orders 1 --samples 2 --resume"
        self.cesaro(f"{run} --out same")
        self.cesaro(f"{study} --out o")
        for flags, in_family, in_study in [("--viscosity 0.01 --cfl 0.3", None, None),
                                           ("--seed 2", None, "seed '1' against '2'"),
                                           ("--boundary wall", *2 * ["boundary 'periodic[^']*' against 'wall"]),
                                           ("--gravity 0,-1", *2 * ["gravity 'unset' against '0,-1'"]),
                                           ("--set amplitude=0.02", *2 * ["parameters 'unset' against 'amp"])]:
            with self.subTest(flags):
                self.cesaro(f"{run} {flags} --out other")
                shutil.copytree(self.folder / "o", self.folder / "both")
                for command, expected in [("--out pair --overwrite same other", in_family),
                                          ("--out both --resume other", in_study)]:
                    errors = self.cesaro(f"import --family f {command}")[1]
                    self.assertEqual(errors.count("different flows ("), 1 if expected else 0, errors)
                    self.assertRegex(errors, expected or "Results")
                shutil.rmtree(self.folder / "both")
        self.cesaro("import --family f --out first other")
        self.cesaro(f"{study} --out first")
        self.assertIn("different flows (parameters", self.table("first/cautions.csv")[0]["caution"])

    def test_runs_of_two_problems_as_one_family(self):
        for number, density in enumerate([1.0, 2.0]):
            self.write("in.h5", 0, density=density)
            self.cesaro(f"run --initial in.h5 --boundary free --t-end 0 --out own{number}")
        self.assertIn("different flows (initial data", self.cesaro("import --family f --out o own0 own1")[1])
        for problem in ["sod", "lax"]:
            self.cesaro(f"run --problem {problem} --cells 9 --t-end 0.01 --snapshots 1 --out {problem}")
        shutil.copytree(self.folder / "sod", self.folder / "mixed")
        shutil.copy(self.folder / "lax/snapshot_0000.h5", self.folder / "mixed")
        for members in ["sod lax", "sod mixed"]:
            self.assertIn("problem 'sod' against 'lax'", self.cesaro(f"import --family f --overwrite {members}")[1])

    def test_a_window_does_not_swallow_the_members(self):
        for member in ["a", "16", "0,1", "study"]:
            self.write(f"{member}/end.h5", 1)
        left, right = "0,.5,0,1", "1/2,1,0,1"
        for words, members, windows in [(f"--window {left} a --quiet", 1, 1), (f"--window={left} 16 a", 2, 1),
                                        (f"--window {left} 0,1 study a", 3, 1), (f"--window {left} -- a", 1, 1),
                                        (f"a --window {left} {right} 16", 2, 2),
                                        (f"--window {left} a --window {right} 16", 2, 2)]:
            with self.subTest(words):
                self.cesaro(f"import --family f --out o --overwrite {words}")
                family = cesaro.open(self.folder / "o").families["f"]
                self.assertEqual((len(family.labels), len(family.windows)), (members, windows))
        study = self.made(f"study {FLOW} --cells 8 --orders 1 --samples 1 --window {left} {right}", out="ours")
        self.assertEqual(len(study.families["ldcu"].windows), 2)

    def test_families_with_repeats_keep_their_spread(self):
        self.cesaro("study --problem sod --cells 12 --t-end 0.05 --orders 1 --samples 2 --flux ldcu,vfv --repeats 2 "
                    "--out o")
        before = self.table("o/spread.csv")
        self.cesaro("run --problem sod --cells 12 --t-end 0.05 --order 5 --snapshots 2 --out sharp")
        self.cesaro("import --family end --out o --resume sharp/solution.h5")
        self.assertEqual(self.table("o/spread.csv"), before)
        self.assertIn("Imports have no repeats", self.cesaro("import --family sharp --out o --resume sharp")[1])
        criteria = {row["flux"]: row for row in self.table("o/criteria.csv")}
        margins = self.table("o/spread.csv")
        self.assertEqual([row["flux"] for row in margins], [row["flux"] for row in self.table("o/selection.csv")])
        winner, rival = (float(criteria[margins[0][role]]["entropy"]) for role in ("flux", "rival"))
        self.assertAlmostEqual(float(margins[0]["lead"]), winner - rival, delta=1e-15)
        self.report_without_pixels()


if __name__ == "__main__":
    unittest.main()

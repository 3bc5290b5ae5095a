"""cesaro.open reads runs, studies and their tables."""

import fcntl
import os
import shutil
import unittest

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from package_support import LABELS, NAMES, PackageTest, cesaro
from support import DATA

STUDY = "study --problem config3 --flux vfv,ldcu --orders 1,2,3 --cells 12x10 --t-end 0.1 --samples 2"


class Runs(PackageTest):
    def test_fields_and_coordinates(self):
        given = self.write_initial()
        run = self.made("run --initial in.h5 --boundary free --t-end 0 --domain 1,8,-5,5 --gamma 2")
        self.assertIsInstance(run, cesaro.Run)
        self.assertTrue(run.finished)
        for name, values in given.items():
            assert_allclose(run[name], values, rtol=1e-12)
        assert_allclose(run["energy"], 4 + 2.5 * given["density"])
        assert_allclose(run.x, np.arange(7) + 1.5)
        assert_allclose(run.y, [-4, -2, 0, 2, 4], atol=1e-15)
        self.assertEqual((run.domain, run.time, run.settings["boundary"]), ((1, 8, -5, 5), 0, "free"))
        with self.assertRaisesRegex(KeyError, "no field 'rho', but density, momentum_x"):
            run["rho"]

    def test_the_entropy_is_that_of_the_reference_state(self):
        run = self.made("run --problem sod --cells 4 --t-end 0 --reference 0.125,0.1")
        self.assertFalse(hasattr(run, "y") or "velocity_y" in run)
        assert_allclose(run["entropy"][[0, -1]], [np.log(10 / 8**1.4) / 0.4, 0], atol=1e-14)
        assert_allclose(run["entropy"].mean(), run.tables["history"]["entropy"])

    def test_cautions(self):
        self.assertEqual(self.made("run --problem sod --cells 4 --t-end 0", "none").cautions, [])
        _, errors = self.cesaro("run --problem kh --cells 8 --t-end 0.01 --viscosity 1e-6 --out o --threads 1")
        printed = [line.removeprefix("caution: ") for line in errors.splitlines() if line.startswith("caution: ")]
        self.assertEqual(len(printed), 2)
        self.assertCountEqual(cesaro.open(self.folder / "o").cautions, printed)

    def test_a_continued_run(self):
        before = self.made("run --problem sod --cells 8 --t-end 0.1 --snapshots 2")
        density = before["density"]
        run = self.made("run --problem sod --cells 8 --t-end 0.3 --snapshots 3 --resume")
        assert_allclose([snapshot.time for snapshot in run.snapshots], [0, 0.05, 0.1, 0.2, 0.3])
        [earlier] = run.earlier_solutions
        assert_array_equal(earlier["density"], density)
        self.assertEqual((run.time, run.finished, run.tables["history"]["time"][0]), (0.3, True, 0))
        self.assertNotIn("history_rows", run.settings)
        with self.assertRaisesRegex(cesaro.InputError, "has changed since"):
            before["density"]

    def test_a_stopped_run(self):
        run = self.stopped("run --problem config4 --cells 6x5 --dt 1e-9 --flux hll --order 2")
        self.assertEqual((run.path.name, run.finished, run.cautions), ("checkpoint.h5", False, []))
        self.assertEqual(run.settings["scheme"], "hll order 2")
        assert_allclose(run.time, 1e-9 * run.settings["steps"])
        with self.open("o/checkpoint.h5") as file:
            assert_array_equal(run["energy"], file["run/energy"])

    def test_snapshots_are_sorted_by_number(self):
        self.made("run --problem sod --cells 8 --t-end 0.3 --snapshots 3")
        for old, new in [("0001", "1001"), ("0002", "9999"), ("0003", "10000")]:
            os.rename(self.folder / f"o/snapshot_{old}.h5", self.folder / f"o/snapshot_{new}.h5")
        (self.folder / "o/snapshot_10001.h5.partial").touch()
        assert_allclose([snapshot.time for snapshot in cesaro.open(self.folder / "o").snapshots], [0, 0.1, 0.2, 0.3])

    def test_the_latest_state_is_taken(self):
        def latest():
            run = cesaro.open(self.folder / "o")
            return run.path.name, run.finished

        self.made("run --problem config4 --cells 6x5 --t-end 1e-5 --snapshots 1")
        self.assertEqual(latest(), ("solution.h5", True))
        shutil.copy(DATA / "format_1/run/checkpoint.h5", self.folder / "o")
        self.assertEqual(latest(), ("checkpoint.h5", False))
        os.rename(self.folder / "o/solution.h5", self.folder / "o/solution_0001.h5")
        self.set_attributes("o/snapshot_0001.h5", time=0.24)
        self.assertEqual(latest(), ("snapshot_0001.h5", False))
        shutil.copy(self.folder / "o/snapshot_0001.h5", self.folder / "o/last_good.h5")
        self.assertEqual(latest(), ("last_good.h5", False))

        (self.folder / "o/checkpoint.h5").write_text("damaged")
        run = cesaro.open(self.folder / "o")
        self.assertIn("checkpoint was passed over", run.cautions[-1])
        self.assertEqual([end.time for end in run.earlier_solutions], [1e-5])

    def test_a_checkpoint_alone_outlives_its_file(self):
        shutil.copytree(DATA / "format_1/run", self.folder / "o")
        run = cesaro.open(self.folder / "o")
        with self.open("o/checkpoint.h5") as file:
            density, steps = file["run/density"][()], file["run/steps"][0]
        os.remove(self.folder / "o/checkpoint.h5")
        assert_array_equal(run["density"], density)
        assert_allclose(run.time, steps * 0.0002)
        assert_allclose(run.y, [0.1, 0.3, 0.5, 0.7, 0.9])

    def test_a_checkpoint_of_a_later_version_is_refused(self):
        shutil.copytree(DATA / "format_1/run", self.folder / "o")
        self.set_attributes("o/checkpoint.h5", format_version=2)
        with self.assertRaisesRegex(cesaro.InputError, "checkpoint.h5 has format_version 2"):
            cesaro.open(self.folder / "o")

    def test_reading_takes_no_lock(self):
        self.made("run --problem sod --cells 4 --t-end 0")
        with open(self.folder / "o/solution.h5") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            self.assertEqual(cesaro.open(self.folder / "o")["density"][0], 1)

    def test_damaged_files_are_named(self):
        self.made("run --problem sod --cells 4 --t-end 0")
        with self.open("o/solution.h5", "r+") as file:
            del file["energy"]
        with self.assertRaisesRegex(cesaro.InputError, "solution.h5 is damaged: it has no 'energy'"):
            cesaro.open(self.folder / "o")["pressure"]
        os.truncate(self.folder / "o/solution.h5", 500)
        with self.assertRaisesRegex(cesaro.InputError, "cannot read .*solution.h5"):
            cesaro.open(self.folder / "o")


class Studies(PackageTest):
    def test_members_averages_windows_and_tables_agree(self):
        study = self.made(f"{STUDY} --window 0.5,1,0,0.3")
        self.assertEqual((list(study.families), study.finished), (["vfv", "ldcu"], True))
        self.assertEqual((study.settings["samples"], study.settings.get("cfl")), (2, None))
        family = study.families["ldcu"]
        self.assertEqual(family.labels, ["order_1", "order_2", "order_3"])
        members = list(family.members.values())
        for name in ("density", "momentum_y", "entropy"):
            assert_allclose(family.averages[2][name], (members[0][name] + members[1][name]) / 2, atol=1e-13)

        mean = family.average
        kinetic = 0.5 * mean["density"] * (mean["velocity_x"]**2 + mean["velocity_y"]**2)
        assert_allclose(mean["energy"] - kinetic - mean["pressure"] / 0.4, mean["energy_defect"], atol=1e-13)
        assert_allclose(family.history["mean_energy"][-1], np.mean(kinetic + mean["pressure"] / 0.4))
        assert_allclose(family.history["total_energy"][-1], np.mean([member["energy"] for member in members]))

        error = study.tables["convergence"].where(flux="ldcu", n=1)["error"]
        assert_allclose(error, [np.abs(members[0]["density"] - mean["density"]).mean()])
        inside = members[2]["density"][np.ix_(study.y < 0.3, study.x > 0.5)]
        assert_array_equal(family.windows[1].values[2], inside.ravel())

    def test_families_of_a_users_own(self):
        study = self.make_users_study()
        self.assertEqual((list(study.families), study.finished), (NAMES, True))
        self.assertEqual(study.tables["criteria"]["flux"].tolist(), NAMES)
        first, *_, draws = study.families.values()
        self.assertEqual((list(first.members), first.variance), (LABELS, None))
        self.assertEqual(first.members[LABELS[1]].settings["scheme"], "ldcu order 2")
        self.assertEqual((len(draws.labels), draws.members, list(draws.averages)), (4, {}, [4]))
        self.assertEqual(list(draws.variance), ["density", "momentum_x", "momentum_y", "energy"])

    def test_a_stopped_study_has_its_finished_families(self):
        self.made("study --problem sod --meshes 8,16 --flux vfv")
        study = self.stopped("study --problem sod --meshes 8,32768 --flux ldcu --family ldcu --resume",
                             "ldcu/checkpoint.h5")
        self.assertEqual((list(study.families), study.unfinished, study.finished), (["vfv"], ["ldcu"], False))

    def test_a_caution_names_its_family_unless_all_share_it(self):
        command = "study --problem kh --cells 8 --t-end 0.01 --samples 1 --flux ldcu"
        self.made(f"{command} --orders 1")
        shared, own = self.made(f"{command} --viscosities 1e-6 --family thin --resume").cautions
        self.assertRegex(shared, "^no cell of the 8x8")
        self.assertRegex(own, "^thin: .* do not resolve")

    def test_tables_must_go_with_the_families(self):
        self.made(STUDY)
        os.remove(self.folder / "o/ldcu/study.h5")
        with self.assertRaisesRegex(cesaro.InputError, "criteria.csv, line 3, column 'flux': 'ldcu' is not among"):
            cesaro.open(self.folder / "o")
        os.remove(self.folder / "o/criteria.csv")
        study = cesaro.open(self.folder / "o")
        self.assertEqual((list(study.families), study.unfinished, study.finished), (["vfv"], ["ldcu"], False))
        with self.assertRaisesRegex(cesaro.InputError, "one family of a study"):
            cesaro.open(self.folder / "o/vfv")

    def test_tables_as_spreadsheets_save_them(self):
        def fits(text, encoding="utf-8"):
            (self.folder / "o/fits.csv").write_bytes(text.encode(encoding))
            return cesaro.open(self.folder / "o").tables["fits"].rows()

        self.made(STUDY)
        for text, encoding in [("flux,rate\nvfv,-0.25\n", "utf-8-sig"),
                               ("Flux\tRate\r\nvfv\t-2.5E-01\r\n\t\r\n", "utf-16"),
                               ('sep=;\nflux;rate;\n"vfv";−0,25;\n', "utf-8")]:
            self.assertEqual(fits(text, encoding), [{"flux": "vfv", "rate": -0.25}])
        for text, cause in [("flux\trate\nvfv\t1,234\n", "line 2, column 'rate': '1,234'"),
                            ("flux;rate\nvfv;0,5\nldcu;1.234\n", "line 3, column 'rate': '1.234'"),
                            ("flux,rate\nvfv,0,25\n", "3 column.* in line 2"),
                            ("flux,rate\nvfv,n/a\n", "'n/a' is not a plain number"),
                            ("flux,rate\nvfv,1\nTotal,1\n", "'Total' is not among the families"),
                            ("flux,rate,rate\nvfv,1,2\n", "two columns named 'rate'"),
                            ("vfv,1\n", "must start with the names")]:
            with self.assertRaisesRegex(cesaro.InputError, cause):
                fits(text)
        (self.folder / "o/vfv/history.csv").write_text("time,entropy\n1,0\n0,1\n")
        with self.assertRaisesRegex(cesaro.InputError, "in the order of their times"):
            cesaro.open(self.folder / "o").families["vfv"].history


class Release1(PackageTest):
    def test_a_run_has_no_cautions_and_no_reference_state(self):
        run = cesaro.open(DATA / "release_1/run")
        self.assertEqual((run.cautions, list(run.tables)), ([], []))
        assert_allclose(run["entropy"][[0, -1]], [0, 0.125 * np.log(0.1 / 0.125**1.4) / 0.4], atol=1e-14)

    def test_studies_do_not_list_their_labels(self):
        meshes = cesaro.open(DATA / "release_1/meshes").families["ldcu"]
        self.assertEqual(meshes.labels, ["mesh_5", "mesh_10"])
        assert_allclose(meshes.average["density"], sum(member["density"] for member in meshes.members.values()) / 2)
        draws = cesaro.open(DATA / "release_1/draws").families["ldcu"]
        self.assertEqual((draws.labels, draws.means), (["draw_1", "draw_2"], {}))


if __name__ == "__main__":
    unittest.main()

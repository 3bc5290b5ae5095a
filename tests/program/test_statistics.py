"""Draws, their meshes, structure functions and repeats."""

import signal
import unittest

import numpy as np

from support import ProgramTest

DRAWS = "study --problem brownian --draws 5 --meshes 8,16 --flux ldcu --t-end 0.05 --samples 2 --structure-functions"
INTEGRALS = ["entropy", "total_energy", "mean_energy", "energy_defect", "bregman"]


def standard_error(draws):
    return draws.std(0, ddof=1).mean() / len(draws)**0.5


class Statistics(ProgramTest):
    def test_draws_side_by_side_have_the_bits_of_draws_in_turn(self):
        for command in (DRAWS, "study --problem kh-3d --draws 4 --cells 5x6x4 --order 2 --flux hll --t-end 0.05 "
                               "--viscosity 0.01 --boundary inflow"):
            self.cesaro(f"{command} --threads 1 --out one --overwrite")
            self.cesaro(f"{command} --threads 3 --out three --overwrite")
            self.assert_same_results("one", "three")

    def test_stopped_or_killed_draws_go_on_with_any_threads(self):
        command = DRAWS.replace("--draws 5", "--draws 40")
        self.cesaro(f"{command} --out whole")
        checkpoint = self.folder / "o/ldcu/checkpoint.h5"
        for threads, stop in [(1, signal.SIGTERM), (2, signal.SIGKILL), (3, signal.SIGTERM)]:
            before = checkpoint.stat().st_mtime_ns if checkpoint.exists() else None
            process = self.start(f"{command} --out o --resume --checkpoint-seconds 0 --threads {threads}")
            while not checkpoint.exists() or checkpoint.stat().st_mtime_ns == before:
                self.assertIsNone(process.poll())
            process.send_signal(stop)
            process.communicate()
        self.assertIn("Resuming", self.cesaro(f"{command} --out o --resume --threads 2")[1])
        self.assert_same_results("whole", "o")

    def test_the_tables_of_draws_on_meshes_follow_from_the_draws(self):
        self.cesaro(f"{DRAWS} --window 0,1,0,1 --out o")
        with self.open("o/ldcu/study.h5") as file:
            draws = file["window_1/values"][()].reshape(5, 2, 64)
            np.testing.assert_allclose(file["mesh_16/density"][()].ravel(), draws[:, 1].mean(0))
            self.assertAlmostEqual(file.attrs["monte_carlo_error"], standard_error(draws.mean(1)), places=13)
        coarse, fine = draws[:, 0], draws[:, 1]
        errors = {row["statistic"]: float(row["error"]) for row in self.table("o/cauchy.csv")}
        self.assertAlmostEqual(errors["draws"], abs(coarse - fine).mean(), places=13)
        self.assertAlmostEqual(errors["mean"], abs(coarse.mean(0) - fine.mean(0)).mean(), places=13)
        self.assertAlmostEqual(errors["distribution"], abs(np.sort(coarse, 0) - np.sort(fine, 0)).mean(), places=13)
        [of_means] = [row for row in self.table("o/cauchy.csv") if row["statistic"] == "mean"]
        self.assertAlmostEqual(float(of_means["monte_carlo_error"]), standard_error(fine - coarse), places=13)

    def test_a_distance_that_is_mere_rounding_has_no_rate(self):
        for noise, has_rate in ((3e-16, False), (1e-6, True)):
            self.cesaro(f"study --problem density-wave --t-end 0.01 --samples 1 --noise {noise} --draws 2 "
                        f"--flux ldcu --meshes 8,16,32 --out {noise}")
            last = [row for row in self.table(f"{noise}/cauchy.csv") if row["statistic"] == "variance"][-1]
            self.assertGreater(float(last["error"]), 0)
            self.assertEqual(np.isfinite(float(last["rate"])), has_rate)

    def test_the_distance_of_the_variances_follows_from_the_draws_on_each_mesh(self):
        variances = []
        for cells in (8, 16):
            self.cesaro(f"{DRAWS.replace('--meshes 8,16', f'--cells {cells}')} --window 0,1,0,1 --out {cells}")
            with self.open(f"{cells}/ldcu/study.h5") as file:
                variances.append(file["window_1/values"][()].reshape(5, cells, cells).var(0))
        self.cesaro(f"{DRAWS} --out o")
        [row] = [row for row in self.table("o/cauchy.csv") if row["statistic"] == "variance"]
        expected = abs(variances[1].reshape(8, 2, 8, 2).mean((1, 3)) - variances[0]).mean()
        self.assertAlmostEqual(float(row["error"]) / expected, 1, places=10)

    def test_noise_makes_a_file_random(self):
        data = self.write_initial()
        self.cesaro("study --initial in.h5 --boundary periodic --t-end 0 --noise 0.1 --draws 200 --flux ldcu --order 1 "
                    "--window 0,1,0,1 --structure-functions --out o")
        with self.open("o/ldcu/study.h5") as file:
            self.assertAlmostEqual((file["variance/density"] / data["density"]**2).mean() / (0.01 / 3), 1, delta=0.05)
            draws = file["window_1/values"][()].reshape(200, 5, 7)
            self.assertAlmostEqual(file.attrs["monte_carlo_error"], standard_error(draws), places=10)
        rows = {(row["member"], row["quantity"], row["p"], row["cells"]): float(row["value"])
                for row in self.table("o/structure_functions.csv")}
        squares = [((np.roll(draws, 2, axis) - draws)**2).mean() for axis in (1, 2)]
        self.assertAlmostEqual(rows["all", "density", "2", "2"], np.mean(squares)**0.5, places=10)
        self.assertLess(rows["all", "velocity", "3", "1"], 1e-14)

    def test_a_rate_needs_equal_refinements(self):
        self.cesaro("study --problem sod --meshes 10,20,40,160 --draws 1 --noise 0 --flux ldcu --samples 1 --out o")
        rates = [float(row["rate"]) for row in self.table("o/cauchy.csv") if row["statistic"] == "draws"]
        self.assertEqual(np.isnan(rates).tolist(), [True, False, True])

    def test_the_noise_of_draws_is_not_that_of_their_repeats(self):
        self.cesaro("study --problem sod --cells 21 --flux ldcu,hll --draws 3 --noise 0.1 --repeats 1 --out o")
        self.assertLess(max(float(row["spread"]) for row in self.table("o/spread.csv")), 1e-10)

    def test_a_family_joins_only_those_of_the_same_data(self):
        command = "study --problem shu-osher --cells 21 --t-end 0.1 --orders 1,2 --samples 1 --flux ldcu --out o"
        for flags, cause in [("--set mach=10", "parameters"), ("--gravity 1", "gravity"), ("--noise 0.1", "noise"),
                             ("--repeats 1 --noise 0.1", "repeat_noise")]:
            self.cesaro(f"{command} {flags} --overwrite")
            self.refused(f"{command} --family other --repeats 1 --resume", cause)
            self.cesaro(f"{command} {flags} --family other --resume")
        self.refused(f"{command} --family OTHER --resume", "letter case")
        self.cesaro(f"{command.replace('--orders 1,2', '--draws 2 --noise 0.1')} --overwrite")
        self.cesaro(f"{command} --family plain --resume")

    def test_a_doubtful_comparison_is_named(self):
        command = "study --problem sod --cells 21 --order 1 --samples 1 --out o --resume"
        _, errors = self.cesaro(f"{command} --flux ldcu,hll --repeats 1")
        self.assertIn("Only rounding decides criterion (ii)", errors)
        self.assertNotRegex(errors, r"criterion \(i\)|spread.csv|different data")
        _, errors = self.cesaro(f"{command} --flux ldcu --family noisy --draws 2 --noise 0.5")
        self.assertRegex(errors, "caution: .*'noisy' start from different data")
        self.assertIn("--repeats too: noisy", errors)

    def test_repeats_tell_a_lead_from_the_spread(self):
        command = "study --problem sod --cells 21 --flux ldcu,vfv --orders 1,2 --samples 2"
        self.cesaro(f"{command} --out plain")
        output, _ = self.cesaro(f"{command} --repeats 3 --out o")
        self.assertNotIn("not distinguished", output)
        self.assertEqual(self.table("o/selection.csv"), self.table("plain/selection.csv"))
        repeats = self.table("o/repeats.csv")
        self.assertEqual((list(repeats[0]), len(repeats)), (["repeat", "flux", *INTEGRALS], 6))
        self.assertLess(max(float(row["spread"]) for row in self.table("o/spread.csv")), 1e-12)
        self.refused(f"{command} --repeats 3 --noise 0.9 --out o --resume", "repeat_noise")

        output, _ = self.cesaro(f"{command} --repeats 3 --noise 0.9 --out o --overwrite")
        self.assertEqual(self.table("o/criteria.csv"), self.table("plain/criteria.csv"))
        self.assertRegex(output, "greatest entropy .* not distinguished")
        rows = self.table("o/repeats.csv") + self.table("o/criteria.csv")
        ranges = [np.ptp([float(row["entropy"]) for row in rows if row["flux"] == flux]) for flux in ("ldcu", "vfv")]
        margin = self.table("o/spread.csv")[0]
        self.assertEqual((float(margin["spread"]), margin["verdict"]), (max(ranges), "not distinguished"))


if __name__ == "__main__":
    unittest.main()

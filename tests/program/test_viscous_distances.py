"""Each viscosity against each limit: on meshes of their own, over draws, and with the errors of sampling."""

import shutil
import signal
import unittest

import numpy as np

from launching import needs_mpi, ranks
from package_support import PackageTest, cesaro, new_axes

FLOW = "study --problem brownian --cells 5x7 --t-end 0.03 --samples 2 --order 2 --window 0,1,0,1"
VISCOUS = f"{FLOW} --family viscous --viscosities 0.1,0.01,0.03 --meshes 5,15,10"


def distribution(values, densities):
    """For each draw, the share of its values up to each of the densities."""
    return (values[:, :, None] <= densities).mean(1)


def standard_error(a, b):
    """Of the mean of a less that of b, from their sums over the draws g, g + 8 and so on."""
    def residuals(side):
        groups = min(len(side), 8)
        return [np.sqrt(groups / (groups - 1)) * (side[g::8] - side.mean(0)).sum(0) / len(side) for g in range(8)]

    return np.sqrt((np.subtract(residuals(a), residuals(b))**2).sum(0))


class ViscousDistances(PackageTest):
    def draws_of(self, family, members=1, out="o"):
        with self.open(f"{out}/{family}/study.h5") as file:
            return file["window_1/values"][()].reshape(-1, members, 35)

    def rows(self, member, limit, out="o"):
        own = [row for row in self.table(f"{out}/viscous_distances.csv") if row["member"] == member]
        return [(float(row["value"]), float(row["monte_carlo_error"])) for row in own if row["limit"] == limit]

    def assert_rows_follow_from(self, rows, a, b, error=standard_error):
        densities = np.unique(np.append(a, b))
        first, second = (distribution(side, densities[:-1]) for side in (a, b))
        widths = np.diff(densities)
        expected = [(abs(a.mean(0) - b.mean(0)).mean(), error(a, b).mean()),
                    (abs(first.mean(0) - second.mean(0)) @ widths, error(first, second) @ widths)]
        np.testing.assert_allclose(rows, expected, rtol=1e-9)

    def test_with_few_draws_the_error_is_that_of_paired_differences(self):
        self.cesaro(f"{VISCOUS} --draws 6 --out o")
        self.cesaro(f"{FLOW} --family inviscid --meshes 10 --draws 6 --resume --out o")
        viscous, inviscid = self.draws_of("viscous", 3), self.draws_of("inviscid")[:, 0]

        def of_pairs(a, b):
            return (a - b).std(0, ddof=1) / np.sqrt(6)

        for k in range(3):
            self.assert_rows_follow_from(self.rows(f"viscosity_{k + 1}", "inviscid"), viscous[:, k], inviscid, of_pairs)
        self.assert_rows_follow_from(self.rows("viscosity_3", "viscous"), viscous[:, 2], viscous[:, 1], of_pairs)
        self.assertEqual(self.rows("viscosity_2", "viscous"), [])
        self.assertEqual(self.rows("all", "viscous"), self.rows("viscosity_2", "inviscid"))
        self.assertFalse((self.folder / "o/cauchy.csv").exists())

    def test_families_may_have_unequal_draws_and_several_meshes(self):
        self.cesaro(f"{VISCOUS} --draws 11 --out o")
        self.cesaro(f"{FLOW} --family inviscid --meshes 5,10 --draws 3 --seed 2 --resume --out o")
        viscous, inviscid = self.draws_of("viscous", 3)[:, 0], self.draws_of("inviscid", 2)
        of_means, of_measures = self.rows("viscosity_1", "inviscid")
        np.testing.assert_allclose(of_means, (abs(viscous.mean(0) - inviscid.mean((0, 1))).mean(),
                                              standard_error(viscous, inviscid.mean(1)).mean()))
        densities = np.unique(np.append(viscous, inviscid))
        error = standard_error(*(distribution(side, densities[:-1]) for side in (viscous, inviscid.reshape(3, -1))))
        self.assertAlmostEqual(of_measures[1], error @ np.diff(densities), places=12)

    def test_the_error_is_the_size_of_a_distance_between_two_samples_of_one_flow(self):
        flow = "study --problem sod --t-end 0 --order 1 --noise 0.1 --draws 64 --window 0,0.5 --resume --out o"
        self.cesaro(f"{flow} --family viscous --viscosities 1e-3 --seed 1")
        self.cesaro(f"{flow} --family inviscid --seed 2")
        [(distance, error), _] = self.rows("all", "inviscid")
        self.assertAlmostEqual(distance / error, np.sqrt(2 / np.pi), delta=0.1)

    def test_a_member_over_draws_is_the_flow_of_that_viscosity_on_that_mesh(self):
        physics = "--prandtl 2 --sutherland 0.4 --draws 3"
        self.cesaro(f"{VISCOUS} {physics} --out o")
        self.cesaro(f"{FLOW} {physics} --family one --viscosity 0.03 --meshes 10 --out one")
        np.testing.assert_array_equal(self.draws_of("viscous", 3)[:, 2], self.draws_of("one", out="one")[:, 0])
        self.refused(f"{VISCOUS} {physics.replace('prandtl 2', 'prandtl 3')} --resume --out o", "prandtl")
        self.refused(f"{VISCOUS.replace('5,15,10', '5,15,15')} {physics} --resume --out o", "meshes")

    def test_without_draws_there_is_no_error_and_without_viscosity_no_table(self):
        self.cesaro(f"{FLOW} --family inviscid --out o")
        self.assertFalse((self.folder / "o/viscous_distances.csv").exists())
        study = self.made(f"{VISCOUS} --resume")
        density = study.families["viscous"].members["viscosity_2"]["density"]
        [(distance, error), _] = self.rows("viscosity_2", "inviscid")
        self.assertAlmostEqual(distance, abs(density - study.families["inviscid"].average["density"]).mean(), places=13)
        self.assertTrue(np.isnan(error))

    def test_threads_and_a_kill_change_no_bit(self):
        command = f"{VISCOUS} --draws 20"
        self.cesaro(f"{command} --threads 3 --out whole")
        process = self.start(f"{command} --threads 1 --checkpoint-seconds 0 --out o")
        self.wait_for("o/viscous/checkpoint.h5", process)
        process.send_signal(signal.SIGKILL)
        process.communicate()
        self.assertIn("Resuming", self.cesaro(f"{command} --threads 1 --resume --out o")[1])
        self.assert_same_results("whole", "o")

    @needs_mpi
    def test_nor_do_ranks(self):
        self.cesaro(f"{VISCOUS} --draws 9 --out one")
        self.cesaro(f"{VISCOUS} --draws 9 --out two", launcher=ranks(2))
        self.assert_same_results("one", "two")

    def test_a_family_without_groups_keeps_its_distances(self):
        self.cesaro(f"{FLOW} --family inviscid --draws 4 --out o")
        shutil.copytree(self.folder / "o", self.folder / "old")
        with self.open("old/inviscid/study.h5", "r+") as file:
            del file["draw_groups"]
        for out in ("o", "old"):
            self.cesaro(f"{VISCOUS} --draws 4 --resume --out {out}")
        (of_means, of_measures), old = self.rows("viscosity_1", "inviscid"), self.rows("viscosity_1", "inviscid", "old")
        np.testing.assert_equal(old, [(of_means[0], np.nan), of_measures])

    def test_meshes_that_do_not_fit_are_refused(self):
        self.refused(VISCOUS.replace("5,15,10", "5,10"), "3 viscosities and 2 meshes")
        self.refused(VISCOUS.replace("5,15,10", "5,12,10"), "12 is not a multiple of 5")
        self.refused(f"{FLOW} --meshes 5,5", "--meshes")

    def test_the_figure_and_the_report_show_the_table(self):
        self.made(f"{FLOW} --family 1e3 --draws 3")
        study = self.made(f"{VISCOUS} --draws 3 --resume")
        for position, statistic in enumerate(["mean", "young"]):
            line, errors = cesaro.plot.viscous_distances(study, statistic, limits=["1e3"], ax=new_axes()).lines
            self.assertEqual(list(line.get_xdata()), [0.01, 0.03, 0.1])
            self.assertEqual(list(zip(line.get_ydata(), errors.get_ydata())),
                             [self.rows(f"viscosity_{k}", "1e3")[position] for k in (2, 3, 1)])
        with self.assertRaisesRegex(cesaro.InputError, "no such distance"):
            cesaro.plot.viscous_distances(study, family="1e3")
        text, figures = self.report_without_pixels()
        self.assertIn("viscous_distances", figures)
        self.assertIn("{:.3g} ± {:.2g}".format(*self.rows("viscosity_1", "1e3")[0]), text)


if __name__ == "__main__":
    unittest.main()

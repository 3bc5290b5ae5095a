"""The files that the program writes, and those that it reads."""

# label: quick

import unittest
import xml.etree.ElementTree as ElementTree

import h5py
import numpy as np

from support import VARIABLES, ProgramTest

OWN = "--boundary WALL --t-end 0 --overwrite --out o --initial"
INTEGRALS = ["entropy", "total_energy", "mean_energy", "energy_defect", "bregman"]


class Run(ProgramTest):
    def test_arrays_are_not_transposed(self):
        data = self.write_initial()
        self.cesaro(f"run --domain -7,7,0,5 --gamma 2 {OWN} in.h5")
        with self.open("o/solution.h5") as file:
            np.testing.assert_array_equal(file["density"], data["density"])
            np.testing.assert_allclose(file["energy"], 4 + 2.5 * data["density"], rtol=1e-15)
            np.testing.assert_allclose(file["x"], np.arange(-6, 7, 2), atol=1e-15)
            np.testing.assert_allclose(file["y"], np.arange(5) + 0.5)
            self.assertEqual({file[name].dtype for name in VARIABLES}, {np.dtype("float64")})
            expected = {"format_version": 1, "time": 0, "steps": 0, "limited_steps": 0, "ranks": 1, "flux": "ldcu",
                        "order": 5, "cfl": 0.45, "gamma": 2, "boundary": "wall", "nx": 7, "ny": 5}
            self.assertEqual({name: file.attrs[name] for name in expected}, expected)
        xdmf = ElementTree.parse(self.folder / "o/solution.xdmf")
        self.assertEqual(xdmf.find(".//Topology").get("Dimensions"), "2 6 8")
        self.assertEqual([item.text for item in xdmf.iterfind(".//Attribute/DataItem")],
                         [f"solution.h5:/{name}" for name in VARIABLES])

        self.cesaro("run --boundary wall --t-end 0 --out again --initial o/solution.h5")
        with self.open("o/solution.h5") as first, self.open("again/solution.h5") as second:
            for name in ["x", *VARIABLES]:
                np.testing.assert_array_equal(first[name], second[name])
            self.assertEqual(second.attrs["gamma"], 2)

    def test_initial_data_as_people_save_them(self):
        data = self.write_initial()
        for options in [{"dtype": "f4"}, {"dtype": ">f8"}, {"dtype": ">i2"}, {"dtype": "i8"}, {"compression": "lzf"},
                        {"compression": "gzip", "shuffle": True, "fletcher32": True}]:
            with self.subTest(options):
                with h5py.File(self.folder / "in.mat", "w", userblock_size=512) as file:
                    for name, values in data.items():
                        file.create_dataset(name.title(), data=values, **options)
                    file["notes/author"] = "text"
                self.cesaro(f"run {OWN} in.mat")
                with self.open("o/solution.h5") as file:
                    np.testing.assert_array_equal(file["momentum_y"], -data["density"])

    def test_vectors_are_one_dimensional(self):
        for shape in [(6,), (1, 6), (6, 1)]:
            data = self.write_initial(shape=shape, velocity_y=None)
            self.cesaro(f"run {OWN} in.h5")
            with self.open("o/solution.h5") as file:
                np.testing.assert_array_equal(file["density"][()], data["density"].ravel())
                self.assertEqual(set(file), {"x", "density", "momentum_x", "energy"})

    def test_snapshots_fall_on_their_times(self):
        _, errors = self.cesaro("RUN --problem SOD --flux VFV --cells 20 --snapshots 4 --out o --quiet")
        self.assertEqual(errors, "")
        for number in range(5):
            with self.open(f"o/snapshot_{number:04}.h5") as file:
                self.assertEqual(file.attrs["time"], 0.2 * (number / 4))
        self.assertEqual(len(ElementTree.parse(self.folder / "o/snapshots.xdmf").findall(".//Time")), 5)

    def test_a_failure_is_explained_and_keeps_the_last_good_step(self):
        _, errors = self.cesaro("run --problem blast-waves --order 9 --cells 50 --no-guards --out o", status=1)
        self.assertRegex(errors, r"ldcu order 9 failed at time .* cell \(i = \d+\) .* pressure")
        with self.open("o/last_good.h5") as file:
            self.assertGreater(file["density"][()].min(), 0)

    def test_a_collapsing_step_is_told_of(self):
        _, errors = self.cesaro("run --problem leblanc --flux vfv --cells 20 --t-end 0.01 --quiet --out o")
        self.assertIn("time step is down to", errors)


class Study(ProgramTest):
    def test_the_files_follow_from_the_members(self):
        output, errors = self.cesaro("study --problem config3 --flux vfv,ldcu --orders 5,1,2 --cells 16x12 "
                                     "--t-end 0.1 --samples 4 --out o")
        self.assertIn("grew", errors)
        criteria = self.table("o/criteria.csv")
        self.assertEqual(list(criteria[0]), ["flux", "theta", *INTEGRALS])
        self.assertRegex(output, "greatest entropy +" + max(criteria, key=lambda row: float(row["entropy"]))["flux"])
        history = self.table("o/ldcu/history.csv")
        self.assertEqual(list(history[0]), ["time", *INTEGRALS])
        for name in INTEGRALS:
            values = np.array([float(row[name]) for row in history])
            self.assertAlmostEqual(float(criteria[1][name]), (values[1:] + values[:-1]).mean() / 2, places=13)

        with self.open("o/ldcu/study.h5") as file, self.open("o/vfv/study.h5") as other:
            rho, m, n, energy, averages = (np.array([file[f"order_{order}/{name}"] for order in (1, 2, 5)])
                                           for name in [*VARIABLES, "density_time_average"])
            pressure = 0.4 * (energy - (m**2 + n**2) / (2 * rho))
            entropy = (rho * np.log(pressure / rho**1.4) / 0.4).mean(0)
            mean = rho.mean(0)
            mean_pressure = mean**1.4 * np.exp(0.4 * entropy / mean)
            defect = energy.mean(0) - mean_pressure / 0.4 - (m.mean(0)**2 + n.mean(0)**2) / (2 * mean)
            expected = {"density": mean, "entropy": entropy, "energy_defect": defect,
                        "density_time_average": averages.mean(0),
                        "reynolds_xy": (m * n / rho).mean(0) - m.mean(0) * n.mean(0) / mean,
                        "reynolds_yy": (n * n / rho + pressure).mean(0) - n.mean(0)**2 / mean - mean_pressure}
            for name, values in expected.items():
                np.testing.assert_allclose(file["cesaro_3"][name], values, atol=1e-13, err_msg=name)
            self.assertAlmostEqual(float(history[-1]["energy_defect"]), abs(defect).mean(), places=13)

            window = file["window_1"]
            x0, x1, y0, y1 = window.attrs["bounds"]
            x, y = file["x"][()], file["y"][()]
            inside = rho[:, (y >= y0) & (y <= y1)][:, :, (x >= x0) & (x <= x1)]
            self.assertEqual(inside.shape, (3, 10, 10))
            np.testing.assert_allclose(window["cesaro_pdf"][2], np.histogram(inside, 30, density=True)[0], rtol=1e-12)

            distances = {row["distance"]: float(row["value"]) for row in self.table("o/distances.csv")}
            self.assertAlmostEqual(distances["l1_density"], abs(mean - other["cesaro_3/density"]).mean(), places=14)
            quantile_gaps = np.sort(inside, None) - np.sort(other["window_1/values"], None)
            self.assertAlmostEqual(distances["wasserstein_window_1"], abs(quantile_gaps).mean(), places=14)

        errors = [float(row["error"]) for row in self.table("o/convergence.csv") if row["flux"] == "ldcu"]
        np.testing.assert_allclose(errors, [abs(rho[:k].mean(0) - mean).mean() for k in (1, 2)], rtol=1e-12)
        self.assertAlmostEqual(float(self.table("o/fits.csv")[1]["rate"]), np.log2(errors[0] / errors[1]), places=12)

    def test_the_finest_mesh_is_a_run_brought_to_the_coarsest(self):
        self.cesaro("study --problem config4 --flux ldcu --meshes 4,12 --samples 1 --consistency --out o")
        self.cesaro("run --problem config4 --cells 12 --out fine")
        with self.open("o/ldcu/study.h5") as study, self.open("fine/solution.h5") as run:
            np.testing.assert_allclose(study["mesh_12/energy"], run["energy"][()].reshape(4, 3, 4, 3).mean((1, 3)))
        self.assertEqual([row["member"] for row in self.table("o/consistency.csv")], ["mesh_4", "mesh_12"])

    def test_draws_differ_with_the_seed_and_have_their_variance(self):
        densities = []
        for seed in (1, 2):
            self.cesaro(f"study --draws 5 --seed {seed} --flux vfv --cells 8x102 --t-end 0 --window 0,1,0,1 "
                        f"--out {seed}")
            with self.open(f"{seed}/vfv/study.h5") as file:
                draws = file["window_1/values"][()].reshape(5, 102, 8)
                np.testing.assert_allclose(file["variance/density"], draws.var(0), atol=1e-15)
                np.testing.assert_allclose(file["cesaro_5/density"], draws.mean(0))
                np.testing.assert_allclose(file["cesaro_5/density_time_average"], draws.mean(0))
                self.assertGreater(draws.var(0).max(), 0.1)
                densities.append(draws)
        self.assertFalse(np.array_equal(*densities))

    def test_a_failed_flux_does_not_cost_the_others(self):
        self.cesaro("study --problem leblanc --flux vfv,ldcu --orders 1 --cells 20 --min-step-ratio 0.1 --out o", 1)
        self.assertEqual([row["flux"] for row in self.table("o/criteria.csv")], ["ldcu"])


if __name__ == "__main__":
    unittest.main()

"""--isentropic, in runs, studies and imports."""

import unittest

import numpy as np

from package_support import PackageTest, cesaro

SHEET = "--problem vortex-sheet --set amplitude=0.1 --cells 16 --t-end 0.1"


class Isentropic(PackageTest):
    def test_a_study_selects_by_energy_and_action(self):
        study = self.made(f"study {SHEET} --flux ldcu,vfv --orders 1,3 --samples 2 --repeats 1 --consistency")
        selected = {row["criterion"]: row["flux"] for row in study.tables["selection"].rows()}
        self.assertEqual(list(selected), ["least_energy", "least_defect", "greatest_defect", "least_action"])
        criteria = study.tables["criteria"]
        self.assertEqual(selected["least_energy"], criteria["flux"][criteria["total_energy"].argmin()])
        self.assertEqual(selected["least_action"], criteria["flux"][criteria["action"].argmin()])
        self.assertEqual(list(study.tables["spread"]["criterion"]), list(selected))
        text, _ = self.report_without_pixels()
        self.assertIn("least action", text)
        for word in ("entropy", "bregman", "θ"):
            self.assertNotIn(word, text.lower())

        lagrangians = []
        for order in (1, 3):
            run = self.made(f"run {SHEET} --order {order} --snapshots 2", f"run{order}")
            lagrangians.append([(state["energy"] - 2 * state["density"] ** 2).mean() for state in run.snapshots])
        self.assertAlmostEqual(criteria["action"][0], np.mean(lagrangians, axis=0) @ [0.025, 0.05, 0.025], 13)
        self.cesaro("import --family runs --out o --resume run1 run3")
        self.assertAlmostEqual(float(self.table("o/criteria.csv")[-1]["action"]), criteria["action"][0], 13)

    def test_a_viscous_familys_budget_is_the_energy_that_it_lost(self):
        study = self.made(f"study {SHEET} --flux ldcu --viscosities 0.01,0.001 --samples 1")
        table = study.tables["dissipation"]
        self.assertEqual(list(table)[2:], ["viscosity", "dissipated_energy", "numerical_energy"])
        for row, member in zip(table.rows(), study.families["ldcu"].members.values()):
            self.assertAlmostEqual(row["dissipated_energy"] + row["numerical_energy"], 1.125 - member["energy"].mean())
        self.assertNotIn("entropy", self.report_without_pixels()[0])

    def test_it_resumes_and_goes_on(self):
        command = "run --problem collision --cells 24x90 --hybrid --viscosity 0.001"
        self.cesaro(f"{command} --out whole")
        self.assertFalse(self.stopped(command).finished)
        self.cesaro(f"{command} --out o --resume")
        self.assert_same_results("o", "whole")
        later = self.made(f"{command} --t-end 0.31 --resume")
        np.testing.assert_allclose(later["pressure"], later["density"] ** 2, rtol=1e-12)

    def test_the_two_gases_do_not_mix(self):
        vortex = "--problem vortex --cells 8 --t-end 0.1"
        self.cesaro(f"study {vortex} --flux ldcu --orders 1 --out o")
        self.refused(f"study {vortex} --flux vfv --orders 1 --isentropic --family f --out o --resume", "isentropic is")
        self.cesaro(f"run {vortex} --isentropic --out run")
        self.refused(f"run {vortex} --out run --resume", "isentropic is 'on'")
        self.refused("import --family f --out o --resume run", "isentropic is")

    def test_own_data_are_taken_only_if_they_are_isentropic(self):
        density = np.linspace(1, 2, 9, dtype=np.float32)
        cesaro.write_initial(self.folder / "in.h5", density=density, velocity_x=0, pressure=5 * density**1.4)
        own = "--initial in.h5 --boundary wall --t-end 0.1 --isentropic"
        run = self.made(f"run {own}")
        np.testing.assert_allclose(run["pressure"], 5 * run["density"] ** 1.4, rtol=1e-6)
        self.refused(f"run {own} --gamma 2", "a spread of 51.5")
        self.refused("import --family f --isentropic --gamma 2 in.h5", "in.h5 are not isentropic")
        self.refused(f"run {own} --viscosity 1 --prandtl 1", "--prandtl has no meaning")
        cesaro.write_initial(self.folder / "hot.h5", density=density, velocity_x=0, pressure=6 * density**1.4)
        self.refused("import --family f --isentropic in.h5 hot.h5", "p/rho^gamma is 6 in hot.h5, and 5 in in.h5")
        later = self.made("run --initial o/solution.h5 --boundary wall --t-end 0.1", "later")
        self.assertEqual(later.settings["isentropic"], "on")

    def test_converge_takes_the_plane_riemann_problems(self):
        self.refused("converge --problem collision --meshes 8", "no exact solution")
        for problem in ["shock-fan --set amplitude=0 --meshes 30,120", "isentropic-tube --gamma 1.4 --meshes 50,200",
                        "123 --isentropic --meshes 50,200"]:
            errors = self.made(f"converge --problem {problem} --orders 2 --overwrite").tables["errors"]
            self.assertGreater(errors["rate"][1], 0.6)


if __name__ == "__main__":
    unittest.main()

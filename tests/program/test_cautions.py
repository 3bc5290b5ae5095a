"""The program's cautions name flags, and with those flags the same run gets none."""

# label: quick

import re
import unittest

from package_support import PackageTest, cesaro

# Common flags, those that put the run at risk, what its caution must advise, and the flags that follow the advice.
REMEDIES = [
    ("--problem sod --cells 20", "--cfl 1.9", "--cfl 1.3", "--cfl 1.3"),
    ("--problem sod --cells 20", "--integrator euler", "--integrator ssprk3", "--integrator ssprk3"),
    ("--problem sod --cells 60 --viscosity 0.03", "--dt 0.004", "--max-dt in place of --dt", "--max-dt 0.004"),
    ("--problem leblanc --cells 20 --t-end 0.1 --order 1", "--flux vfv", "--flux ldcu", "--flux ldcu"),
    ("--problem sod --cells 20", "--reference 1e9,1e9", "--reference 1,1", "--reference 1,1"),
    ("--problem sod --cells 20", "--boundary no-slip", "--boundary wall", "--boundary wall"),
    ("--problem sod --viscosity 5e-3", "--cells 20", "more --cells", "--cells 200"),
    ("--problem sedov --cells 16", "--order 9", "lower --order", "--order 2"),
    ("--problem kh --t-end 0", "--cells 16", "--cells 128", "--cells 128"),
    ("--problem kh --t-end 0 --cells 16", "", "--set amplitude", "--set amplitude=0.1"),
    ("--problem config3 --cells 4 --t-end 0", "--gamma 2", "--gamma 1.4", "--gamma 1.4"),
]
STUDY = "study --problem sod --samples 1 --flux ldcu --resume"


class Cautions(PackageTest):
    def printed(self, command):
        return re.findall("(?m)^caution: (.*)", self.cesaro(command)[1])

    def test_each_remedy_is_named_and_works(self):
        for common, at_risk, advice, remedy in REMEDIES:
            with self.subTest(f"{common} {at_risk}"):
                self.assertIn(advice, " ".join(self.printed(f"run {common} {at_risk} --overwrite")))
                self.assertEqual(self.printed(f"run {common} {remedy} --overwrite"), [])

    def test_families_that_the_criteria_cannot_compare(self):
        for first, unlike, cause, alike in [
                ("--cells 20 --orders 1,2,3", "--cells 20 --orders 5", "3 and 1 member", "--cells 20 --orders 2,3,5"),
                ("--cells 20 --orders 1,2", "--meshes 20,40", "different meshes", "--cells 20 --orders 3,5"),
                ("--cells 400 --orders 1,2,3", "--cells 400 --draws 3 --noise 0.3 --order 1", "different data",
                 "--cells 400 --draws 3 --noise 1e-9 --order 1")]:
            with self.subTest(unlike):
                self.cesaro(f"{STUDY.replace('--resume', '--overwrite')} {first} --t-end 0.01 --out o")
                self.assertEqual(self.printed(f"{STUDY} {alike} --t-end 0.01 --family alike --out o"), [])
                [caution] = self.printed(f"{STUDY} {unlike} --t-end 0.01 --family other --out o")
                self.assertIn(cause, caution)
                self.assertEqual(cesaro.open(self.folder / "o").cautions, [caution])
        self.assertIn("start from different data", self.report_without_pixels()[0])


if __name__ == "__main__":
    unittest.main()

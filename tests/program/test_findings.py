"""The script that repeats the findings, at its least size."""

import os
import re
import subprocess
import sys
import unittest
from pathlib import Path
from unittest import mock

import numpy as np

from package_support import PACKAGES, PackageTest, cesaro

SCRIPT = Path(__file__).parents[2] / "findings/main.py"


class Findings(PackageTest):
    def test_its_tables_hold_what_the_runs_measured(self):
        result = subprocess.run([sys.executable, SCRIPT, "16", "2", "--out", "o"], cwd=self.folder, text=True,
                                env={**os.environ, "PYTHONPATH": str(PACKAGES)}, capture_output=True)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(len(list(self.folder.glob("o/findings-*.png"))), 4)
        text = (self.folder / "o/tables.md").read_text(encoding="utf-8")

        study = cesaro.open(self.folder / "o/sharp")
        families = study.families
        difference = families["viscous"].means["viscosity_5"]["density"] - families["vfv"].average["density"]
        self.assertIn(f"| {abs(difference).mean():.3f} ± ", text)

        # The draws are told apart in the windows, where each viscosity's are every fifth row.
        with mock.patch.object(sys, "path", [str(SCRIPT.parent), *sys.path]):
            from measures import viscous_flows
        for label, flow in zip(families["viscous"].means, viscous_flows(study), strict=True):
            np.testing.assert_allclose(flow.densities().mean(0), families["viscous"].means[label]["density"].ravel())

        # At so low a Reynolds number, even this mesh leaves the loss to the stress.
        lost, dissipated = re.search(r"Re = 6 \| 8³ \| \S+ \| \S+ \| (\S+) \| (\S+) \|", text).groups()
        self.assertAlmostEqual(float(dissipated) / float(lost), 1, delta=0.05)


if __name__ == "__main__":
    unittest.main()

"""Each header compiles alone."""

# label: long

import os
import unittest
from concurrent.futures import ThreadPoolExecutor

from compiling import ROOT, CompilingTest


class Headers(CompilingTest):
    def test_each_compiles_alone(self):
        names = [header.relative_to(ROOT / "include") for header in sorted((ROOT / "include").rglob("*.hpp"))
                 if header.parent.name != "mpi" or os.environ["MPIEXEC"]]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            results = pool.map(lambda name: self.check_syntax(f"#include <{name}>"), names)
            for name, result in zip(names, results):
                with self.subTest(name):
                    self.assertEqual(result.returncode, 0, result.stderr)


if __name__ == "__main__":
    unittest.main()

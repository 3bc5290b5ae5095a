"""Each header compiles alone."""

# label: long

import os
import unittest

from compiling import ROOT, CompilingTest


class Headers(CompilingTest):
    def test_each_compiles_alone(self):
        for header in sorted((ROOT / "include").rglob("*.hpp")):
            if header.parent.name != "mpi" or os.environ["MPIEXEC"]:
                with self.subTest(header.name):
                    result = self.check_syntax(f"#include <{header.relative_to(ROOT / 'include')}>")
                    self.assertEqual(result.returncode, 0, result.stderr)


if __name__ == "__main__":
    unittest.main()

"""Each header compiles alone, and a type that misses a concept gets a short error."""

import json
import os
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]

MISFITS = {
    "Flux": "struct Mine { State<> operator()(const Face<>&) const; }; Scheme<Minmod, Mine> scheme;",
    "Reconstruction": "struct Mine { static constexpr int order = 2; }; Scheme<Mine, Hll> scheme;",
    "Integrator": "struct Mine {}; Scheme<Minmod, Hll, NoCorrection, Mine> scheme;",
    "odd order": "Weno<4> even;",
}


def compiler():
    commands = json.loads((Path(os.environ["CESARO_BUILD"]) / "compile_commands.json").read_text())
    words = shlex.split(next(entry["command"] for entry in commands if entry["file"].endswith("driver/process.cpp")))
    return words[:words.index("-o")]


class Headers(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        """Precompiles the two dependencies, which would otherwise take most of the time."""
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.dependencies = Path(scratch.name) / "dependencies.hpp"
        cls.dependencies.write_text("#include <Eigen/Core>\n#include <xsimd/xsimd.hpp>\n")
        subprocess.run([*compiler(), "-xc++-header", cls.dependencies, "-o", f"{cls.dependencies}.gch"], check=True)

    def check_syntax(self, source):
        return subprocess.run([*compiler(), "-include", self.dependencies, "-fsyntax-only", "-xc++", "-"], input=source,
                              text=True, capture_output=True)

    def test_each_compiles_alone(self):
        for header in sorted((ROOT / "include").rglob("*.hpp")):
            if header.parent.name != "mpi" or os.environ["MPIEXEC"]:
                with self.subTest(header.name):
                    result = self.check_syntax(f"#include <{header.relative_to(ROOT / 'include')}>")
                    self.assertEqual(result.returncode, 0, result.stderr)

    def test_errors_are_short_and_name_the_concept(self):
        for concept, code in MISFITS.items():
            with self.subTest(concept):
                errors = self.check_syntax("#include <cesaro/flux/hll.hpp>\n#include <cesaro/solver/scheme.hpp>\n"
                                           f"using namespace cesaro;\n{code}").stderr
                self.assertIn(concept, errors)
                self.assertLess(len(errors.splitlines()), 40, errors)

    def test_a_diffusion_speed_that_would_be_passed_over_is_an_error(self):
        code = """#include <cesaro/flux/hll.hpp>
            #include <cesaro/solver/solver.hpp>
            using namespace cesaro;
            struct Mine : Hll { double diffusion_speed(const Primitive<>&, int) const; };
            Solver solver{Problem<>{}, Cells{4, 4}, Scheme<PiecewiseConstant, Mine>{}};"""
        self.assertIn("diffusion_speed must be", self.check_syntax(code).stderr)


if __name__ == "__main__":
    unittest.main()

"""Whatever this machine has, the library compiles for AVX-512. The programs run if it has that."""

import platform
import subprocess
import tempfile
import unittest
from pathlib import Path

from compiling import ROOT, CompilingTest, compiler

TARGET = "-march=x86-64-v4"
on_x86 = unittest.skipUnless(platform.machine() == "x86_64", "this compiler is not for x86-64")


def has_avx512():
    flags = set(Path("/proc/cpuinfo").read_text().split())
    return {"avx512f", "avx512cd", "avx512dq", "avx512bw", "avx512vl"} <= flags


@on_x86
class Avx512(unittest.TestCase):
    def check(self, source, optimisation, runs=True):
        with self.subTest(source=source, optimisation=optimisation), tempfile.TemporaryDirectory() as scratch:
            program = Path(scratch) / "program"
            built = subprocess.run([*compiler(), TARGET, optimisation, "-UNDEBUG", ROOT / source, "-o", program],
                                   text=True, capture_output=True)
            self.assertEqual((built.returncode, built.stderr), (0, ""))
            if runs and has_avx512():
                subprocess.run([program], check=True, stdout=subprocess.DEVNULL)

    def test_the_solver_of_the_readme(self):
        self.check("examples/first_program.cpp", "-O0", runs=False)  # unoptimised, it is too slow to run
        self.check("examples/first_program.cpp", "-O2")

    def test_a_users_policies(self):
        for optimisation in ("-O0", "-O2"):
            self.check("tests/portability/own_policies.cpp", optimisation)


BRANCHES = """#include <cesaro/cesaro.hpp>
    using namespace cesaro;
    struct MyFlux {
      template <Number V, int Dim> State<V, Dim> operator()(const Face<V, Dim>& face) const {
        if (face.left.velocity[0] >= V(0)) { return face.left.flux(); }  // flux
        return face.right.flux();
      }
      template <Number V, int Dim> V diffusion_speed(const Primitive<V, Dim>& state, int) const {
        return state.density > V(1) ? V(1) : V(2);  // diffusion
      }
    };
    struct MySlope {
      static constexpr int order = 2, radius = 2;
      static constexpr bool characteristic = false;
      template <Number V> Sides<V> operator()(const Jumps<V, 2>& d) const { return {std::min(d[0], d[1]), V(0)}; }
    };
    struct MyCorrection {
      static constexpr int order = 2, radius = 1;
      template <Number V> V operator()(const FluxStencil<V, 1>& f) const {
        return f[0] < f[1] ? f[0] : f[1];  // correction
      }
    };
    AnyScheme<double, 1> scheme = Scheme<MySlope, MyFlux, MyCorrection>{};
    Source<double, 1> source = []<Number V>(const State<V, 1>& u, const Point<V, 1>& x, double) -> State<V, 1> {
      if constexpr (std::floating_point<V>) { return u; }
      else { return x[0] < V(0.5) ? u : -u; }  // source
    };
    """


@on_x86
class Branches(CompilingTest):
    """Only the lanes of AVX-512 convert a comparison to a bool. own_policies.cpp checks the refusal there."""

    flags = ["-march=x86-64-v3"]

    def test_a_branch_on_lanes_does_not_compile_in_any_policy(self):
        errors = self.check_syntax(BRANCHES).stderr
        self.assertIn("use_select_min_or_max_in_place_of_a_branch", errors)
        self.assertIn("std::min", errors)
        for number, line in enumerate(BRANCHES.splitlines(), 1):
            if "//" in line:
                self.assertRegex(errors, rf"<stdin>:{number}:\d+: error", line)


if __name__ == "__main__":
    unittest.main()

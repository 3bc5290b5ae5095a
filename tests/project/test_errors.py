"""A type that misses a concept gets a short error."""

import unittest

from compiling import CompilingTest

HEADER = "#include <cesaro/formulas/flux/hll.hpp>\n#include <cesaro/formulas/scheme.hpp>\nusing namespace cesaro;\n"
MISFITS = {
    "Flux": "struct Mine { State<> operator()(const Face<>&) const; }; Scheme<Minmod, Mine> scheme;",
    "Reconstruction": "struct Mine { static constexpr int order = 2; }; Scheme<Mine, Hll> scheme;",
    "Integrator": "struct Mine {}; Scheme<Minmod, Hll, NoCorrection, Mine> scheme;",
    "vector lanes": "struct Mine { State<> operator()(const Face<>&) const; }; SchemeOfOrder<Mine, 5> scheme;",
    "must be explicit": "constexpr ButcherTableau<1> backward{{}, 1, {{{1}}}, {1}}; RungeKutta<backward> method;",
    "odd order": "Weno<4> even;",
}
NEAR_MISSES = {
    "a Flux must be const": """
        struct Mine { template <Number V, int Dim> State<V, Dim> operator()(const Face<V, Dim>&); };
        Scheme<Minmod, Mine> scheme;""",
    "return Sides": """
        struct Mine : Minmod { template <Number V> std::pair<V, V> operator()(const Jumps<V, 2>&) const; };
        using Own = Scheme<Mine, Hll>;""",
}


class Errors(CompilingTest):
    def test_errors_are_short_and_name_the_concept(self):
        for concept, code in MISFITS.items():
            with self.subTest(concept):
                errors = self.check_syntax(HEADER + code).stderr
                self.assertIn(concept, errors)
                self.assertLess(len(errors.splitlines()), 40, errors)

    def test_a_near_miss_gets_one_plain_sentence(self):
        for sentence, code in NEAR_MISSES.items():
            with self.subTest(sentence):
                errors = self.check_syntax(HEADER + code).stderr
                [error] = [line for line in errors.splitlines() if "error:" in line]
                self.assertIn(sentence, error)

    def test_a_diffusion_speed_that_would_be_passed_over_is_an_error(self):
        code = """#include <cesaro/formulas/flux/hll.hpp>
            #include <cesaro/operator/solver.hpp>
            using namespace cesaro;
            struct Mine : Hll { double diffusion_speed(const Primitive<>&, int) const; };
            Solver solver{Problem<>{}, Cells{4, 4}, Scheme<PiecewiseConstant, Mine>{}};"""
        self.assertIn("diffusion_speed must be", self.check_syntax(code).stderr)


if __name__ == "__main__":
    unittest.main()

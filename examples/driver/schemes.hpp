#pragma once

// The 18 schemes are compiled once for each dimension, for the program, the tests and the benchmarks together.

#include <cesaro/solver/paper_schemes.hpp>

extern template cesaro::AnyScheme<double, 1> cesaro::paper_scheme<double, 1>(std::string_view, int);
extern template cesaro::AnyScheme<double, 2> cesaro::paper_scheme<double, 2>(std::string_view, int);

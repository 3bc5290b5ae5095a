#include "schemes.hpp"

template cesaro::AnyScheme<double, 1> cesaro::paper_scheme<double, 1>(std::string_view, int);

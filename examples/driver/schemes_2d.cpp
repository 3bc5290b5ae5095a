#include "schemes.hpp"

template cesaro::AnyScheme<double, 2> cesaro::paper_scheme<double, 2>(std::string_view, int);

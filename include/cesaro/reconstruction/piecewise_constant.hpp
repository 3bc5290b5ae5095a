#pragma once
// Moved to formulas/reconstruction/piecewise_constant.hpp. This released path still gives all that it did.
#include <cesaro/formulas/reconstruction/piecewise_constant.hpp>

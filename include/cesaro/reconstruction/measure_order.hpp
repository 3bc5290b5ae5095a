#pragma once
// Moved to formulas/reconstruction/measure_order.hpp. This released path still gives all that it did.
#include <cesaro/formulas/reconstruction/measure_order.hpp>

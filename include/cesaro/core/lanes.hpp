#pragma once
// Moved to formulas/lanes.hpp. This released path still gives all that it did.
#include <cesaro/formulas/lanes.hpp>

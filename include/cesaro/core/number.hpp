#pragma once
// Moved to formulas/number.hpp. This released path still gives all that it did.
#include <cesaro/formulas/number.hpp>

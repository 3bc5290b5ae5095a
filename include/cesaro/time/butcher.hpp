#pragma once
// Moved to formulas/time/butcher.hpp. This released path still gives all that it did.
#include <cesaro/formulas/time/butcher.hpp>

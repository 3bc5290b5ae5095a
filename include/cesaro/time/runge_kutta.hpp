#pragma once
// Moved to formulas/time/runge_kutta.hpp. This released path still gives all that it did.
#include <cesaro/formulas/time/runge_kutta.hpp>

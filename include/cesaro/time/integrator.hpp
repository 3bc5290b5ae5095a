#pragma once
// Moved to formulas/time/integrator.hpp. This released path still gives all that it did.
#include <cesaro/formulas/time/integrator.hpp>

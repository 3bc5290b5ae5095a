#pragma once
// Moved to formulas/viscosity.hpp. This released path still gives all that it did.
#include <cesaro/core/error.hpp>
#include <cesaro/formulas/viscosity.hpp>

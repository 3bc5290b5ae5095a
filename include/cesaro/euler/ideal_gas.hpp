#pragma once
// Moved to formulas/ideal_gas.hpp. This released path still gives all that it did.
#include <cesaro/core/field.hpp>
#include <cesaro/formulas/ideal_gas.hpp>

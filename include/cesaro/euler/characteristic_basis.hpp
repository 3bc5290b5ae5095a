#pragma once
// Moved to formulas/characteristic_basis.hpp. This released path still gives all that it did.
#include <cesaro/core/field.hpp>
#include <cesaro/formulas/characteristic_basis.hpp>

#pragma once
// Moved to formulas/hybrid/hybrid.hpp. This released path still gives all that it did.
#include <cesaro/core/field.hpp>
#include <cesaro/formulas/hybrid/hybrid.hpp>

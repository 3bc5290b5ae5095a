#pragma once
// Moved to formulas/reconstruction/variables.hpp. This released path still gives all that it did.
#include <cesaro/core/error.hpp>
#include <cesaro/formulas/reconstruction/variables.hpp>

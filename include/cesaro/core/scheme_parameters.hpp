#pragma once
// Moved to formulas/scheme_parameters.hpp. This released path still gives all that it did.
#include <cesaro/core/error.hpp>
#include <cesaro/formulas/scheme_parameters.hpp>

#pragma once
// Moved to formulas/scheme.hpp. This released path still gives all that it did.
#include <cesaro/core/field.hpp>
#include <cesaro/operator/detail/scheme_info.hpp>

#pragma once
// Moved to formulas/flux/hll.hpp. This released path still gives all that it did.
#include <cesaro/core/field.hpp>
#include <cesaro/formulas/flux/hll.hpp>

#pragma once
// Moved to formulas/flux/ldcu.hpp. This released path still gives all that it did.
#include <cesaro/core/field.hpp>
#include <cesaro/formulas/flux/ldcu.hpp>

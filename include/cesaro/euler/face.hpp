#pragma once
// Moved to formulas/face.hpp. This released path still gives all that it did.
#include <cesaro/core/field.hpp>
#include <cesaro/formulas/face.hpp>

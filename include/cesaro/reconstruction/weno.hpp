#pragma once
// Moved to formulas/reconstruction/weno.hpp. This released path still gives all that it did.
#include <cesaro/core/error.hpp>
#include <cesaro/formulas/reconstruction/weno.hpp>

#pragma once
// Moved to formulas/reconstruction/minmod.hpp. This released path still gives all that it did.
#include <cesaro/core/error.hpp>
#include <cesaro/formulas/reconstruction/minmod.hpp>

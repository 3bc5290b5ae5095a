#pragma once
// Moved to formulas/reconstruction/reconstruction.hpp. This released path still gives all that it did.
#include <cesaro/formulas/reconstruction/reconstruction.hpp>

#pragma once
// Moved to operator/solver.hpp. This released path still gives all that it did.
#include <cesaro/operator/solver.hpp>

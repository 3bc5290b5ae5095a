#pragma once
// Moved to operator/flow_integrals.hpp. This released path still gives all that it did.
#include <cesaro/operator/solver.hpp>

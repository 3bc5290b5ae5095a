#pragma once
// Moved to operator/step_control.hpp. This released path still gives all that it did.
#include <cesaro/operator/solver.hpp>

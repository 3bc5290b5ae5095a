#pragma once
// Moved to operator/time_stepper.hpp. This released path still gives all that it did.
#include <cesaro/operator/time_stepper.hpp>

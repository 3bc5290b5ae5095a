#pragma once
// Moved to formulas/aweno.hpp. This released path still gives all that it did.
#include <cesaro/formulas/aweno.hpp>

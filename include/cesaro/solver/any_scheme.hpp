#pragma once
// Moved to operator/any_scheme.hpp. This released path still gives all that it did.
#include <cesaro/operator/any_scheme.hpp>

#pragma once
// Moved to operator/semi_discrete.hpp. This released path still gives all that it did.
#include <cesaro/operator/semi_discrete.hpp>

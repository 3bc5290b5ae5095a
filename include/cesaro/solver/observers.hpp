#pragma once
// Moved to operator/observers.hpp. This released path still gives all that it did.
#include <cesaro/operator/observers.hpp>

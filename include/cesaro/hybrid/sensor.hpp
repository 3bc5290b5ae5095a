#pragma once
// Moved to formulas/hybrid/sensor.hpp. This released path still gives all that it did.
#include <cesaro/core/field.hpp>
#include <cesaro/formulas/hybrid/sensor.hpp>

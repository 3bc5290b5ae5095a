#pragma once
// A released path. The header has moved.
#include <cesaro/formulas/scheme_parameters.hpp>

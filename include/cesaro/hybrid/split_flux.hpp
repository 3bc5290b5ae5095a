#pragma once
// A released path. The header has moved.
#include <cesaro/formulas/hybrid/split_flux.hpp>

#pragma once
// A released path. The header has moved.
#include <cesaro/formulas/flux/vfv.hpp>

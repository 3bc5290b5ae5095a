#pragma once
// A released path. The header has moved.
#include <cesaro/formulas/reconstruction/minmod.hpp>

#pragma once
// A released path. The header has moved.
#include <cesaro/operator/observers.hpp>
